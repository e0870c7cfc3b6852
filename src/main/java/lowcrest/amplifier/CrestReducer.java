package lowcrest.amplifier;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Windows;

/**
 * Clipping and filtering, one peak at a time: the part of a peak above the level is clipped off, low-pass filtered to the
 * channel, and subtracted. The filter only ever sees one sample, so it costs a short pulse for each peak and nothing between
 * them, and it works on any waveform. Pulses can lift their neighbours, so the frame is gone over again.
 */
public final class CrestReducer {
    private static final int HALF_PULSE_CHIPS = 8;
    /** In bandwidths. The pulse's stop band begins at 0.6, where the adjacent channel does. */
    private static final double CUTOFF = 0.5;

    private static final double KAISER_BETA = 4;
    private static final int MAX_PASSES = 4;
    /** Peaks less than 0.05 dB over the level are left. */
    private static final float TOLERANCE = 1.012f;

    private final float[] pulse;
    private final int half;

    public CrestReducer(int oversample) {
        half = HALF_PULSE_CHIPS * oversample;
        pulse = Windows.lowPass(2 * half + 1, half, half + 1.0, CUTOFF / oversample, KAISER_BETA);
        Arithmetic.scale(pulse, 0, 1 / pulse[half], pulse, 0, pulse.length);
    }

    /** Holds the first {@code count} samples to about {@code amplitude}. */
    public void reduce(Samples x, int count, float amplitude) {
        float limit = amplitude * amplitude * TOLERANCE;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            int n = Arithmetic.firstAbove(x, 0, count, limit);
            if (n == count) {
                return;
            }
            while (n < count) {
                while (n + 1 < count && x.power(n + 1) > x.power(n)) {
                    n++;
                }
                cancel(x, count, n, 1 - amplitude / (float) Math.sqrt(x.power(n)));
                n = Arithmetic.firstAbove(x, n + 1, count, limit);
            }
        }
    }

    private void cancel(Samples x, int count, int peak, float share) {
        int from = Math.max(0, peak - half);
        int length = Math.min(count, peak + half) - from;
        float re = -share * x.re[peak];
        float im = -share * x.im[peak];
        Arithmetic.addScaled(pulse, from - peak + half, re, x.re, from, length);
        Arithmetic.addScaled(pulse, from - peak + half, im, x.im, from, length);
    }
}
