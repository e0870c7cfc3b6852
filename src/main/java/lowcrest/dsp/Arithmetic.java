package lowcrest.dsp;

/** Element-wise arithmetic on runs of samples. An output may be the same run as an input. */
public final class Arithmetic {
    private Arithmetic() {}

    /** y = g·x. */
    public static void scale(Samples x, int from, float gain, Samples y, int at, int count) {
        scale(x.re, from, gain, y.re, at, count);
        scale(x.im, from, gain, y.im, at, count);
    }

    /** y += g·x. */
    public static void addScaled(Samples x, int from, float gain, Samples y, int at, int count) {
        addScaled(x.re, from, gain, y.re, at, count);
        addScaled(x.im, from, gain, y.im, at, count);
    }

    /** y = w·x, for real weights w. */
    public static void weight(Samples x, int from, float[] w, int wFrom, Samples y, int at, int count) {
        multiply(x.re, from, w, wFrom, y.re, at, count);
        multiply(x.im, from, w, wFrom, y.im, at, count);
    }

    /** y = g·x, on one rail. */
    public static void scale(float[] x, int from, float gain, float[] y, int at, int count) {
        int done = Simd.ENABLED ? VectorArithmetic.scale(x, from, gain, y, at, count) : 0;
        for (int n = done; n < count; n++) {
            y[at + n] = gain * x[from + n];
        }
    }

    /** y += g·x, on one rail. */
    public static void addScaled(float[] x, int from, float gain, float[] y, int at, int count) {
        int done = Simd.ENABLED ? VectorArithmetic.addScaled(x, from, gain, y, at, count) : 0;
        for (int n = done; n < count; n++) {
            y[at + n] += gain * x[from + n];
        }
    }

    /** y = w·x, on one rail. */
    public static void multiply(float[] x, int from, float[] w, int wFrom, float[] y, int at, int count) {
        int done = Simd.ENABLED ? VectorArithmetic.multiply(x, from, w, wFrom, y, at, count) : 0;
        for (int n = done; n < count; n++) {
            y[at + n] = w[wFrom + n] * x[from + n];
        }
    }

    /** x *= g, for a complex g. */
    public static void rotate(Samples x, int from, int count, float gainRe, float gainIm) {
        affine(x, from, gainRe, -gainIm, gainIm, gainRe, 0, 0, x, from, count);
    }

    /** x[from + n] *= g·w[n], for a complex g and complex weights w. */
    public static void multiply(Samples x, int from, int count, Samples w, float gainRe, float gainIm) {
        multiply(x, from, count, w, 0, gainRe, gainIm);
    }

    /** x[from + n] *= g·w[wFrom + n]. */
    public static void multiply(Samples x, int from, int count, Samples w, int wFrom, float gainRe, float gainIm) {
        int done = Simd.ENABLED
                ? VectorArithmetic.multiply(x.re, x.im, from, count, w.re, w.im, wFrom, gainRe, gainIm)
                : 0;
        for (int n = done; n < count; n++) {
            float c = w.re[wFrom + n] * gainRe - w.im[wFrom + n] * gainIm;
            float s = w.re[wFrom + n] * gainIm + w.im[wFrom + n] * gainRe;
            float i = x.re[from + n];
            float q = x.im[from + n];
            x.re[from + n] = i * c - q * s;
            x.im[from + n] = i * s + q * c;
        }
    }

    /** (I, Q) ← (ii·I + iq·Q + i0, qi·I + qq·Q + q0): any gain, IQ imbalance and DC offset in one step. */
    public static void affine(
            Samples x,
            int from,
            float ii,
            float iq,
            float qi,
            float qq,
            float i0,
            float q0,
            Samples y,
            int at,
            int count) {
        int done = Simd.ENABLED
                ? VectorArithmetic.affine(x.re, x.im, from, ii, iq, qi, qq, i0, q0, y.re, y.im, at, count)
                : 0;
        for (int n = done; n < count; n++) {
            float i = x.re[from + n];
            float q = x.im[from + n];
            y.re[at + n] = i * ii + q * iq + i0;
            y.im[at + n] = i * qi + q * qq + q0;
        }
    }

    /** y = w·(a + share·(b − a)), for complex weights w. */
    public static void between(Samples a, Samples b, float share, Samples w, Samples y, int count) {
        for (int n = Simd.ENABLED ? VectorArithmetic.between(a, b, share, w, y, count) : 0; n < count; n++) {
            float i = a.re[n] + (b.re[n] - a.re[n]) * share;
            float q = a.im[n] + (b.im[n] - a.im[n]) * share;
            y.re[n] = i * w.re[n] - q * w.im[n];
            y.im[n] = i * w.im[n] + q * w.re[n];
        }
    }

    /** total[n] += |x[n]|². */
    public static void addPower(Samples x, float[] total, int count) {
        int done = Simd.ENABLED ? VectorArithmetic.addPower(x.re, x.im, total, count) : 0;
        for (int n = done; n < count; n++) {
            total[n] += x.power(n);
        }
    }

    /** products[n] = x[lag + n]·x*[n], and power[n] = |x[lag + n]|². */
    public static void lagProducts(Samples x, int lag, int count, Samples products, float[] power) {
        int done = Simd.ENABLED
                ? VectorArithmetic.lagProducts(x.re, x.im, lag, count, products.re, products.im, power)
                : 0;
        for (int n = done; n < count; n++) {
            products.re[n] = x.re[lag + n] * x.re[n] + x.im[lag + n] * x.im[n];
            products.im[n] = x.im[lag + n] * x.re[n] - x.re[lag + n] * x.im[n];
            power[n] = x.power(lag + n);
        }
    }

    /** Rounds to multiples of {@code step}, a power of two, and clips as a signed converter with full scale 1 does. */
    public static void quantise(Samples x, int count, float step) {
        quantise(x.re, count, step);
        quantise(x.im, count, step);
    }

    private static void quantise(float[] rail, int count, float step) {
        float top = 1 - step;
        // Adding and subtracting this rounds to a multiple of the step.
        float rounder = 12582912f * step;
        int done = Simd.ENABLED ? VectorArithmetic.quantise(rail, count, top, rounder) : 0;
        for (int n = done; n < count; n++) {
            rail[n] = Math.max(-1, Math.min(top, rail[n])) + rounder - rounder;
        }
    }

    /** Holds the first {@code count} samples to an amplitude, keeping their phases. */
    public static void limit(Samples x, int count, float amplitude) {
        float power = amplitude * amplitude;
        for (int n = firstAbove(x, 0, count, power); n < count; n = firstAbove(x, n + 1, count, power)) {
            float gain = amplitude / (float) Math.sqrt(x.power(n));
            x.re[n] *= gain;
            x.im[n] *= gain;
        }
    }

    /** The largest |x[n]|² in [from, to). Each search stops only at a new record, and records are rare. */
    public static float peakPower(Samples x, int from, int to) {
        float peak = 0;
        for (int n = firstAbove(x, from, to, peak); n < to; n = firstAbove(x, n + 1, to, peak)) {
            peak = x.power(n);
        }
        return peak;
    }

    /** The first n in [from, to) with |x[n]|² above {@code power}, or {@code to}. */
    public static int firstAbove(Samples x, int from, int to, float power) {
        int n = Simd.ENABLED ? VectorArithmetic.skipBelow(x.re, x.im, from, to, power) : from;
        while (n < to && !(x.power(n) > power)) {
            n++;
        }
        return n;
    }
}
