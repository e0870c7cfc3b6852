package lowcrest.radio;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/** Counts the samples of a stream whose I or Q is at a level or beyond it. One thread adds, and any may read. */
public final class ClipCount {
    /** A received sample counts as clipped within one 8-bit count of full scale. */
    public static final float RECEIVED = 126.9f / 128;

    private final float level;
    private volatile long clipped;

    public ClipCount(float level) {
        this.level = level;
    }

    /** Returns how many of these samples are clipped. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    public int add(Samples x, int count) {
        int found = 0;
        for (int n = Arithmetic.firstAbove(x, 0, count, Math.nextDown(level * level)); n < count; n++) {
            found += Math.abs(x.re[n]) >= level || Math.abs(x.im[n]) >= level ? 1 : 0;
        }
        clipped += found;
        return found;
    }

    public long total() {
        return clipped;
    }
}
