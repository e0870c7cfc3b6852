package lowcrest.dsp.filter;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * A band-limited signal's value between its samples, y(t) = Σ x[n]·h(n − t), with h a Kaiser-windowed sinc whose table is
 * interpolated linearly (Smith and Gossett, ICASSP 1984). It is flat to 0.45 of the lower rate, and about 100 dB down from 0.5.
 * {@link Resampler} is an eighth as long, for live streams.
 */
public final class SincInterpolator {
    private static final int REACH_AT_LOWER_RATE = 68;
    private static final int PHASES_AT_LOWER_RATE = 1024;
    private static final double CUTOFF = 0.475;
    private static final double KAISER_BETA = 10.5;

    private final int reach;
    private final int phases;
    /** One row of taps for each phase, and one more for a whole sample's delay. */
    private final float[] kernels;

    private final Correlator sums = new Correlator();

    public SincInterpolator(double inputsPerOutput) {
        this(inputsPerOutput, CUTOFF, REACH_AT_LOWER_RATE);
    }

    /** For a delay at one rate: it takes nothing from the band's edges, and leaves whole samples as they are. */
    public static SincInterpolator wholeBand(int reach) {
        return new SincInterpolator(1, 0.5, reach);
    }

    /** For a signal that may fill the lower rate's band. It is flat to 0.475 of that rate, and 100 dB down from 0.525. */
    public static SincInterpolator toTheEdge(double inputsPerOutput) {
        return new SincInterpolator(inputsPerOutput, 0.5, REACH_AT_LOWER_RATE);
    }

    private SincInterpolator(double inputsPerOutput, double cutoff, int reachAtLowerRate) {
        double stretch = Math.max(1, inputsPerOutput);
        reach = (int) Math.ceil(reachAtLowerRate * stretch);
        phases = (int) Math.ceil(PHASES_AT_LOWER_RATE / stretch);
        int taps = 2 * reach;
        kernels = new float[(phases + 1) * taps];
        for (int phase = 0; phase <= phases; phase++) {
            float[] row =
                    Windows.lowPass(taps, reach - 1 + (double) phase / phases, reach, cutoff / stretch, KAISER_BETA);
            System.arraycopy(row, 0, kernels, phase * taps, taps);
        }
    }

    /** The value just after sample n takes those from n − reach + 1 to n + reach. */
    public int reach() {
        return reach;
    }

    /** Puts x(n + fraction) into {@code out}, for a fraction from 0 to below 1. */
    public void interpolate(Samples x, int n, double fraction, Samples out, int at) {
        int taps = 2 * reach;
        int phase = (int) (fraction * phases);
        double rest = fraction * phases - phase;
        sums.weigh(x, n - reach + 1, kernels, phase * taps, taps);
        double re = sums.re();
        double im = sums.im();
        if (rest > 0) {
            sums.weigh(x, n - reach + 1, kernels, (phase + 1) * taps, taps);
            re += rest * (sums.re() - re);
            im += rest * (sums.im() - im);
        }
        out.re[at] = (float) re;
        out.im[at] = (float) im;
    }
}
