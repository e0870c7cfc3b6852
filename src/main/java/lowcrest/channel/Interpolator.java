package lowcrest.channel;

import lowcrest.dsp.filter.Windows;

/** Fractional delays by a windowed sinc. The less a signal is oversampled, the longer the kernel it needs. */
final class Interpolator {
    private static final double KAISER_BETA = 7;

    private Interpolator() {}

    static int halfWidth(int oversample) {
        return Math.max(4, 16 / oversample);
    }

    /** Weights for {@code length} samples that give the signal's value at {@code position} among them. */
    static float[] kernel(int length, double position, int oversample) {
        return Windows.lowPass(length, position, halfWidth(oversample), 0.5, KAISER_BETA);
    }
}
