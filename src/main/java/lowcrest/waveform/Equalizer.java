package lowcrest.waveform;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * One-tap equalisation, in two halves with the precoder undone between them. A symbol's error ē is the mean of its
 * subcarriers' errors e.
 */
public enum Equalizer {
    /** Weights by H* / (|H|² + N), which leaves e = N / (|H|² + N). A symbol has the gain 1 − ē and the SNR (1 − ē)/ē. */
    MMSE,
    /** Zero forcing: weights by 1/H, which leaves e = N / |H|². A symbol has unit gain and the SNR 1/ē. */
    ZF;

    /** Keeps a subcarrier that is wholly lost from dividing by zero. */
    static final float LEAST_GAIN = 1e-6f;

    /** Weights the subcarriers {@code y} in place, and writes their errors. */
    public void weigh(Samples y, Samples h, float[] noise, float[] error, int count) {
        int done =
                Simd.ENABLED && this == MMSE ? VectorEqualizer.weigh(y.re, y.im, h.re, h.im, noise, error, count) : 0;
        for (int k = done; k < count; k++) {
            float inverse = 1 / (h.power(k) + (this == MMSE ? noise[k] : LEAST_GAIN * LEAST_GAIN * noise[k]));
            float i = y.re[k];
            float q = y.im[k];
            y.re[k] = (i * h.re[k] + q * h.im[k]) * inverse;
            y.im[k] = (q * h.re[k] - i * h.im[k]) * inverse;
            error[k] = noise[k] * inverse;
        }
    }

    /** Writes the symbols {@code z}, each with its error, at unit gain. */
    public void unbias(Samples z, float[] error, int count, SoftSymbols out, int at) {
        int done = Simd.ENABLED && this == MMSE
                ? VectorEqualizer.unbias(z.re, z.im, error, count, out.values.re, out.values.im, out.snr, at)
                : 0;
        for (int k = done; k < count; k++) {
            float gain = gain(error[k]);
            out.values.re[at + k] = z.re[k] / gain;
            out.values.im[at + k] = z.im[k] / gain;
            out.snr[at + k] = gain / error[k];
        }
    }

    /** The share of a symbol that its estimate holds, given its error. */
    public float gain(float symbolError) {
        return this == MMSE ? 1 + LEAST_GAIN - symbolError : 1;
    }
}
