package lowcrest.amplifier;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;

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

    private final Samples pulse;
    private final boolean isReal;
    private final int half;

    /** For a channel at the centre. */
    public CrestReducer(int oversample) {
        this(oversample, 0);
    }

    /** @param centreCycles the channel's centre over the sample rate */
    public CrestReducer(int oversample, double centreCycles) {
        half = HALF_PULSE_CHIPS * oversample;
        float[] shape = Windows.lowPass(2 * half + 1, half, half + 1.0, CUTOFF / oversample, KAISER_BETA);
        pulse = new Samples(shape.length);
        Arithmetic.scale(shape, 0, 1 / shape[half], pulse.re, 0, shape.length);
        isReal = centreCycles == 0;
        if (!isReal) {
            double radPerSample = 2 * Math.PI * centreCycles;
            new Mixer().mix(pulse, 0, shape.length, -radPerSample * half, radPerSample);
        }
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
        int at = from - peak + half;
        Arithmetic.addScaled(pulse.re, at, re, x.re, from, length);
        Arithmetic.addScaled(pulse.re, at, im, x.im, from, length);
        if (!isReal) {
            Arithmetic.addScaled(pulse.im, at, -im, x.re, from, length);
            Arithmetic.addScaled(pulse.im, at, re, x.im, from, length);
        }
    }
}
