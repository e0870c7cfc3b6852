package lowcrest.station.watch;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/** Counts the samples of a stream that have a rail at a level or beyond it. One thread adds, and any may read. */
final class ClipCount {
    private final float level;
    private volatile long clipped;

    ClipCount(float level) {
        this.level = level;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    void add(Samples x, int count) {
        if (Arithmetic.firstAbove(x, 0, count, Math.nextDown(level * level)) < count) {
            int found = 0;
            for (int n = 0; n < count; n++) {
                found += Math.abs(x.re[n]) >= level || Math.abs(x.im[n]) >= level ? 1 : 0;
            }
            clipped += found;
        }
    }

    long total() {
        return clipped;
    }
}
