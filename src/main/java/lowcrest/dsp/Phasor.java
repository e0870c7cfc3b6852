package lowcrest.dsp;

import java.util.Arrays;

/** Sine and cosine to 10⁻¹⁰, several times as fast as {@link Math}'s: the nearest angle in a table, and a series for the rest. */
public final class Phasor {
    private static final int STEPS = 256;
    private static final double STEP_RAD = 2 * Math.PI / STEPS;

    /** The sum's low bits are the nearest whole number. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double[] SINES = new double[STEPS];

    static {
        Arrays.setAll(SINES, n -> StrictMath.sin(n * STEP_RAD));
    }

    private Phasor() {}

    public static double sin(double angleRad) {
        return sin(angleRad, 0);
    }

    public static double cos(double angleRad) {
        return sin(angleRad, STEPS / 4);
    }

    private static double sin(double angleRad, int stepsAhead) {
        double rounded = angleRad * (1 / STEP_RAD) + ROUNDER;
        int step = (int) Double.doubleToRawLongBits(rounded) + stepsAhead;
        double rest = angleRad - (rounded - ROUNDER) * STEP_RAD;
        double square = rest * rest;
        return SINES[step & (STEPS - 1)] * (1 + square * (square * (1.0 / 24) - 0.5))
                + SINES[(step + STEPS / 4) & (STEPS - 1)] * rest * (1 - square * (1.0 / 6));
    }
}
