package lowcrest.dsp;

/** Measurements on runs of real values, such as one rail of a buffer or its powers. */
public final class Rails {
    private Rails() {}

    /** Σ x[n] over [from, to). Summed in floats, so keep runs to a few thousand. */
    public static float sum(float[] x, int from, int to) {
        int tail = tail(from, to);
        float sum = tail > from ? VectorRails.sum(x, from, tail) : 0;
        for (int n = tail; n < to; n++) {
            sum += x[n];
        }
        return sum;
    }

    /** sums[at + n] = x[8n] + … + x[8n + 7], for so many n. The sums may overwrite the start of x. */
    public static void sumEights(float[] x, int count, float[] sums, int at) {
        for (int n = Simd.ENABLED ? VectorFolds.eights(x, count, sums, at) : 0; n < count; n++) {
            int k = 8 * n;
            sums[at + n] =
                    ((x[k] + x[k + 1]) + (x[k + 2] + x[k + 3])) + ((x[k + 4] + x[k + 5]) + (x[k + 6] + x[k + 7]));
        }
    }

    /** The largest sign·x[n] in [from, to), passing over NaN. */
    public static float largest(float[] x, int from, int to, float sign) {
        int tail = tail(from, to);
        float largest = tail > from ? VectorRails.largest(x, from, tail, sign) : Float.NEGATIVE_INFINITY;
        for (int n = tail; n < to; n++) {
            if (sign * x[n] > largest) {
                largest = sign * x[n];
            }
        }
        return largest;
    }

    /** How many n in [from, to) have sign·x[n] ≥ level. */
    public static int countAtLeast(float[] x, int from, int to, float sign, float level) {
        int tail = tail(from, to);
        int count = tail > from ? VectorRails.countAtLeast(x, from, tail, sign, level) : 0;
        for (int n = tail; n < to; n++) {
            count += sign * x[n] >= level ? 1 : 0;
        }
        return count;
    }

    /** The first n in [from, to) with sign·x[n] above sign·level, or {@code to}. */
    public static int firstPast(float[] x, int from, int to, float sign, float level) {
        int n = Simd.ENABLED ? VectorRails.skipUpTo(x, from, to, sign, sign * level) : from;
        while (n < to && !(sign * x[n] > sign * level)) {
            n++;
        }
        return n;
    }

    /** peak[n] = max(peak[n], x[n]). */
    public static void hold(float[] x, float[] peak, int count) {
        int done = Simd.ENABLED ? VectorRails.hold(x, peak, count) : 0;
        for (int n = done; n < count; n++) {
            if (x[n] > peak[n]) {
                peak[n] = x[n];
            }
        }
    }

    /** y = |x − c|², except that a sample that is exactly zero, or NaN, gives zero whatever c is. */
    public static void power(Samples x, int from, float centreRe, float centreIm, float[] y, int at, int count) {
        int done = Simd.ENABLED ? VectorRails.power(x.re, x.im, from, centreRe, centreIm, y, at, count) : 0;
        for (int n = done; n < count; n++) {
            float i = x.re[from + n] - centreRe;
            float q = x.im[from + n] - centreIm;
            y[at + n] = x.power(from + n) > 0 ? i * i + q * q : 0;
        }
    }

    /** Where the scalar twin takes over. */
    private static int tail(int from, int to) {
        return Simd.ENABLED ? from + ((to - from) & -Simd.MAX_LANES) : from;
    }
}
