package lowcrest.station.watch;

import lowcrest.dsp.Samples;

/** A copy of a run of samples, or of its start. */
public final class Excerpt {
    /** Enough for a smooth spectrum, and for peaks as rare as one in 3000. */
    static final int MOST_SAMPLES = 1 << 15;

    public final Samples samples;
    public int count;

    Excerpt(int capacity) {
        samples = new Samples(capacity);
    }

    void set(Samples from, int length) {
        count = 0;
        append(from, length);
    }

    /** As much as there is room for; true once it is full. */
    boolean append(Samples from, int length) {
        int taken = Math.min(length, samples.capacity() - count);
        from.copyTo(0, samples, count, taken);
        count += taken;
        return count == samples.capacity();
    }
}
