package lowcrest.radio.hardware;

/**
 * Tells when received samples were taken, from when they are read. No sample is read before it is taken, so the read that came
 * soonest sets the clock. Only recent reads count, since crystals drift and some radios lose samples without a word.
 */
final class CaptureClock {
    /** A read counts for between one and two of these. */
    private static final long MEMORY_NS = 500_000_000;

    private final double nsPerSample;
    private long samples;
    private long windowStartNs;
    /** When the stream's first sample was taken at the latest, by this window's reads and by the last one's. */
    private long originNs;

    private long originBeforeNs;

    CaptureClock(double rateHz) {
        nsPerSample = 1e9 / rateHz;
    }

    /** The next samples do not follow on from the last. */
    void restart() {
        samples = 0;
    }

    /** Takes a read that has just returned. */
    void add(int count, long nowNs) {
        boolean first = samples == 0;
        samples += count;
        long latestNs = nowNs - Math.round((double) samples * nsPerSample);
        if (first || nowNs - windowStartNs > MEMORY_NS) {
            windowStartNs = nowNs;
            originBeforeNs = first ? latestNs : originNs;
            originNs = latestNs;
        }
        originNs = Math.min(originNs, latestNs);
    }

    /** How many samples were taken after the last that was read, up to a time. It is negative if samples after that time have been read. */
    long samplesUntil(long timeNs) {
        return Math.round((double) (timeNs - Math.min(originNs, originBeforeNs)) / nsPerSample) - samples;
    }
}
