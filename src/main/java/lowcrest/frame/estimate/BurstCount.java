package lowcrest.frame.estimate;

/** What bursts of interference did to one frame's payload. It is reused. */
public final class BurstCount {
    /** The time that was watched; 0 if no payload was demodulated. */
    public int samples;

    /** The bursts that began in it. */
    public int bursts;

    /** The share of it that they hit. */
    public double share;

    /** The noise where they hit, over that elsewhere, as a mean of decibels. */
    public double overNoiseDb;

    public void clear() {
        samples = 0;
        bursts = 0;
        share = 0;
        overNoiseDb = 0;
    }

    public void copy(BurstCount other) {
        samples = other.samples;
        bursts = other.bursts;
        share = other.share;
        overNoiseDb = other.overNoiseDb;
    }
}
