package lowcrest.amplifier.drive;

/**
 * How the quick score of one kind of frame compares with its full score. The quick score is the ACLR on a sketch of the amplifier
 * at the weak end of the tolerance. The first frames, and then one in so many, get the full score as well. The others are held to
 * the limit by the quick one, with an allowance that covers nearly any difference seen. While the differences
 * scatter too widely for that, every frame gets the full score.
 */
final class ReducedModelAudit {
    private static final int FIRST_FRAMES = 8;
    private static final int FRAMES_PER_AUDIT = 32;
    private static final int MEMORY = 32;
    private static final double DEVIATIONS = 4;
    private static final double MOST_DEVIATION_DB = 0.3;

    private long frames;
    private int audits;

    /** The quick score less the ACLR that the limit holds: the mean of that, and its variance. */
    private double flatteryDb;

    private double variance = 0.1 * 0.1;

    /** Counts a frame, and says whether it needs the full score. */
    boolean isDue() {
        return ++frames <= FIRST_FRAMES || frames % FRAMES_PER_AUDIT == 0 || Math.sqrt(variance) > MOST_DEVIATION_DB;
    }

    /** Learns from a frame whose quick score was this much better than its full one. */
    void note(double frameDb) {
        audits = Math.min(MEMORY, audits + 1);
        double surpriseDb = frameDb - flatteryDb;
        flatteryDb += surpriseDb / audits;
        variance += (surpriseDb * (frameDb - flatteryDb) - variance) / (audits + 1);
    }

    /** What to take off a quick score. */
    double allowanceDb() {
        return flatteryDb + DEVIATIONS * Math.sqrt(variance);
    }
}
