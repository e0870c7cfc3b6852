package lowcrest.amplifier.fit;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.SalehCurve;
import lowcrest.dsp.Samples;

/**
 * Fits Rapp's and Saleh's curves. For given parameters the best complex gain is linear, so only the parameters are searched, on
 * ever finer grids. A curve depends on the drive's power alone, so the samples are first summed by amplitude.
 */
final class CurveFit {
    private static final int BINS = 256;
    private static final int GRID = 7;
    private static final int ROUNDS = 40;
    private static final double SHRINK = 0.75;

    private final double peak;
    private final double[] counts = new double[BINS];
    private final double[] energies = new double[BINS];
    private final double[] re = new double[BINS];
    private final double[] im = new double[BINS];

    /** On samples [0, to). */
    CurveFit(Samples x, Samples y, int to, double peak) {
        this.peak = peak;
        for (int n = 0; n < to; n++) {
            int bin = Math.min(BINS - 1, (int) (BINS * Math.sqrt(x.power(n)) / peak));
            counts[bin]++;
            energies[bin] += x.power(n);
            re[bin] += y.re[n] * x.re[n] + y.im[n] * x.im[n];
            im[bin] += y.im[n] * x.re[n] - y.re[n] * x.im[n];
        }
    }

    RappAmplifier rapp() {
        double[] best = search(
                at -> explained(power -> RappAmplifier.gain(power, Math.exp(at[0]), Math.exp(at[1])), power -> 0),
                new double[] {Math.log(Math.max(0.0101, 0.05 * peak)), Math.log(0.501)},
                new double[] {Math.log(20 * peak), Math.log(20)});
        return new RappAmplifier(Math.exp(best[0]), Math.exp(best[1]));
    }

    /** The search is over the betas' square roots and the phase at the peak, which are nearly independent. */
    SalehCurve saleh() {
        double peakPower = peak * peak;
        Function<double[], SalehCurve> curveAt = at -> new SalehCurve(
                at[0] * at[0] / peakPower, at[1] * (1 + at[2] * at[2]) / peakPower, at[2] * at[2] / peakPower);
        return curveAt.apply(search(
                at -> {
                    SalehCurve curve = curveAt.apply(at);
                    return explained(curve::gain, curve::phaseRad);
                },
                new double[] {0, -2, 0},
                new double[] {4, 2, 8}));
    }

    /** |Σ y·f*|² / Σ |f|², the energy of y that the curve's output f explains. */
    private double explained(DoubleUnaryOperator gainOfPower, DoubleUnaryOperator phaseOfPower) {
        double sumRe = 0;
        double sumIm = 0;
        double energy = 0;
        for (int bin = 0; bin < BINS; bin++) {
            if (counts[bin] > 0) {
                double gain = gainOfPower.applyAsDouble(energies[bin] / counts[bin]);
                double phaseRad = phaseOfPower.applyAsDouble(energies[bin] / counts[bin]);
                double c = gain * Math.cos(phaseRad);
                double s = gain * Math.sin(phaseRad);
                sumRe += re[bin] * c + im[bin] * s;
                sumIm += im[bin] * c - re[bin] * s;
                energy += gain * gain * energies[bin];
            }
        }
        return (sumRe * sumRe + sumIm * sumIm) / energy;
    }

    private static double[] search(ToDoubleFunction<double[]> score, double[] low, double[] high) {
        double[] best = new double[low.length];
        Arrays.setAll(best, d -> (low[d] + high[d]) / 2);
        double most = score.applyAsDouble(best);
        for (int round = 0; round < ROUNDS; round++) {
            double[] centre = best;
            for (int point = 0; point < Math.pow(GRID, low.length); point++) {
                double[] at = new double[low.length];
                for (int d = 0, digits = point; d < at.length; d++, digits /= GRID) {
                    double step = (high[d] - low[d]) * Math.pow(SHRINK, round) * (digits % GRID / (GRID - 1.0) - 0.5);
                    at[d] = Math.max(low[d], Math.min(high[d], centre[d] + step));
                }
                double value = score.applyAsDouble(at);
                if (value > most) {
                    most = value;
                    best = at;
                }
            }
        }
        return best;
    }
}
