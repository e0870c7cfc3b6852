package lowcrest.dsp.filter;

import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * Sliding dot products, y[at + n] = Σ taps[t]·x[from + n + t]. The caller keeps the history: x must reach {@code
 * taps.length − 1} samples past the run. Taps are in the order of the samples they meet, oldest first.
 */
public final class Fir {
    private Fir() {}

    public static void filter(Samples x, int from, float[] taps, Samples y, int at, int count) {
        int done = Simd.ENABLED ? VectorFir.filter(x.re, x.im, from, taps, y.re, y.im, at, count) : 0;
        for (int n = done; n < count; n++) {
            float i = 0;
            float q = 0;
            for (int t = 0; t < taps.length; t++) {
                i = Simd.mulAdd(x.re[from + n + t], taps[t], i);
                q = Simd.mulAdd(x.im[from + n + t], taps[t], q);
            }
            y.re[at + n] = i;
            y.im[at + n] = q;
        }
    }

    /** Tap t meets x[from + n + offsets[t]]. */
    public static void filter(Samples x, int from, float[] taps, int[] offsets, Samples y, int at, int count) {
        int done = Simd.ENABLED ? VectorFir.filter(x.re, x.im, from, taps, offsets, y.re, y.im, at, count) : 0;
        for (int n = done; n < count; n++) {
            float i = 0;
            float q = 0;
            for (int t = 0; t < taps.length; t++) {
                i = Simd.mulAdd(x.re[from + n + offsets[t]], taps[t], i);
                q = Simd.mulAdd(x.im[from + n + offsets[t]], taps[t], q);
            }
            y.re[at + n] = i;
            y.im[at + n] = q;
        }
    }

    /** Complex taps, of which only those listed in {@code live} are read. */
    public static void filter(Samples x, int from, Samples taps, int[] live, Samples y, int at, int count) {
        int done = Simd.ENABLED ? VectorFir.filter(x.re, x.im, from, taps.re, taps.im, live, y.re, y.im, at, count) : 0;
        for (int n = done; n < count; n++) {
            float ii = 0;
            float qq = 0;
            float iq = 0;
            float qi = 0;
            for (int t : live) {
                ii = Simd.mulAdd(x.re[from + n + t], taps.re[t], ii);
                qq = Simd.mulAdd(x.im[from + n + t], taps.im[t], qq);
                iq = Simd.mulAdd(x.re[from + n + t], taps.im[t], iq);
                qi = Simd.mulAdd(x.im[from + n + t], taps.re[t], qi);
            }
            y.re[at + n] = ii - qq;
            y.im[at + n] = iq + qi;
        }
    }
}
