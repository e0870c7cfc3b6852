package lowcrest.waveform;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * One-tap MMSE equalisation. A subcarrier is weighted by H* / (|H|² + N) and keeps the error e = N / (|H|² + N). After any
 * unitary precoder is undone, a symbol whose subcarriers have the mean error ē is divided by 1 − ē, and has the SNR
 * (1 − ē)/ē.
 */
final class Equalizer {
    /** Keeps a subcarrier that is wholly lost from dividing by zero. */
    static final float LEAST_GAIN = 1e-6f;

    private Equalizer() {}

    static void weigh(Samples y, Samples h, float[] noise, float[] error, int count) {
        int done = Simd.ENABLED ? VectorEqualizer.weigh(y.re, y.im, h.re, h.im, noise, error, count) : 0;
        for (int k = done; k < count; k++) {
            float inverse = 1 / (h.power(k) + noise[k]);
            float i = y.re[k];
            float q = y.im[k];
            y.re[k] = (i * h.re[k] + q * h.im[k]) * inverse;
            y.im[k] = (q * h.re[k] - i * h.im[k]) * inverse;
            error[k] = noise[k] * inverse;
        }
    }

    static void unbias(Samples z, float[] error, int count, SoftSymbols out, int at) {
        int done = Simd.ENABLED
                ? VectorEqualizer.unbias(z.re, z.im, error, count, out.values.re, out.values.im, out.snr, at)
                : 0;
        for (int k = done; k < count; k++) {
            float gain = 1 + LEAST_GAIN - error[k];
            out.values.re[at + k] = z.re[k] / gain;
            out.values.im[at + k] = z.im[k] / gain;
            out.snr[at + k] = gain / error[k];
        }
    }
}
