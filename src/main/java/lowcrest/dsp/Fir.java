package lowcrest.dsp;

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
                i += x.re[from + n + t] * taps[t];
                q += x.im[from + n + t] * taps[t];
            }
            y.re[at + n] = i;
            y.im[at + n] = q;
        }
    }

    public static void filter(Samples x, int from, Samples taps, Samples y, int at, int count) {
        int done = Simd.ENABLED ? VectorFir.filter(x.re, x.im, from, taps.re, taps.im, y.re, y.im, at, count) : 0;
        for (int n = done; n < count; n++) {
            float i = 0;
            float q = 0;
            for (int t = 0; t < taps.capacity(); t++) {
                i += x.re[from + n + t] * taps.re[t] - x.im[from + n + t] * taps.im[t];
                q += x.re[from + n + t] * taps.im[t] + x.im[from + n + t] * taps.re[t];
            }
            y.re[at + n] = i;
            y.im[at + n] = q;
        }
    }
}
