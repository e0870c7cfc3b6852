package lowcrest.cli.demo;

/**
 * What {@code demo}'s page can change.
 *
 * @param channel as {@code --channel} names it
 * @param backoff in decibels, or {@link #BY_ACLR}
 */
record DemoSettings(
        double snrDb,
        double dopplerHz,
        String channel,
        String waveform,
        String backoff,
        boolean predistort,
        boolean learn) {
    static final String BY_ACLR = "aclr";

    /** Whether one transmitter serves both. */
    boolean sendsLike(DemoSettings other) {
        return waveform.equals(other.waveform)
                && backoff.equals(other.backoff)
                && predistort == other.predistort
                && learn == other.learn;
    }
}
