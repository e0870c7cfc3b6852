package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * Estimates the channel at every training block from all of them, and each subcarrier's noise from what is left. Over time
 * the responses are expanded in orthonormal polynomials, and each order is cleaned in the delay domain. Orders are added
 * while they hold more than noise, so a still channel is averaged over the whole frame and a moving one is followed.
 */
final class ChannelSmoother {
    /** An order counts from this many times a subcarrier's noise. */
    private static final double SIGNIFICANT = 12;
    /** Float arithmetic supports no better than 60 dB. */
    private static final double LEAST_NOISE = 1e-6;

    private static final int MAX_ORDERS = 64;

    private final int subcarriers;
    private final DelayShrinker shrinker;
    private final Correlator sums = new Correlator();
    private final double[][] polynomials;
    private final Samples term;
    private final float[] residual;

    /** The smoothed response at each training block. */
    final Samples[] responses;

    final float[] noise;

    ChannelSmoother(Profile profile, int maxTrainings) {
        subcarriers = profile.subcarriers();
        shrinker = new DelayShrinker(subcarriers, profile.prefixChips());
        polynomials = new double[MAX_ORDERS][maxTrainings];
        term = new Samples(subcarriers);
        residual = new float[subcarriers];
        noise = new float[subcarriers];
        responses = new Samples[maxTrainings];
        Arrays.setAll(responses, n -> new Samples(subcarriers));
    }

    void smooth(TrainingSet set) {
        Samples[] measured = set.responses;
        int trainings = set.count;
        Arrays.fill(polynomials[0], 0, trainings, 1 / Math.sqrt(trainings));
        if (trainings > 1) {
            nextPolynomial(1, set);
        }
        project(measured, trainings, Math.min(1, trainings - 1));
        double least = LEAST_NOISE * sums.energy(measured[0], 0, subcarriers) / subcarriers + 1e-12;
        double level = Math.max(least, shrinker.noise());
        for (int t = 0; t < trainings; t++) {
            responses[t].clear(0, subcarriers);
        }
        double dimensions = trainings > 1 ? keep(1, trainings, level) : 0;
        project(measured, trainings, 0);
        dimensions += keep(0, trainings, level);
        for (int order = 2; order < Math.min(trainings, MAX_ORDERS); order++) {
            nextPolynomial(order, set);
            project(measured, trainings, order);
            double kept = keep(order, trainings, level);
            if (kept == 0) {
                break;
            }
            dimensions += kept;
        }
        measureNoise(measured, trainings, dimensions, least);
    }

    /** Multiplies the last polynomial by time, and makes it orthogonal to all before it. */
    private void nextPolynomial(int order, TrainingSet set) {
        int trainings = set.count;
        double[] next = polynomials[order];
        for (int t = 0; t < trainings; t++) {
            next[t] = polynomials[order - 1][t] * (2.0 * (set.starts[t] - set.starts[0]) / set.span() - 1);
        }
        for (int lower = order - 1; lower >= 0; lower--) {
            double overlap = dot(next, polynomials[lower], trainings);
            for (int t = 0; t < trainings; t++) {
                next[t] -= overlap * polynomials[lower][t];
            }
        }
        double norm = Math.sqrt(dot(next, next, trainings));
        for (int t = 0; t < trainings; t++) {
            next[t] /= norm;
        }
    }

    private void project(Samples[] measured, int trainings, int order) {
        term.clear(0, subcarriers);
        for (int t = 0; t < trainings; t++) {
            Arithmetic.addScaled(measured[t], 0, (float) polynomials[order][t], term, 0, subcarriers);
        }
        shrinker.load(term);
    }

    /** Adds the order just projected to the estimate, if it counts, and returns the dimensions that it took. */
    private double keep(int order, int trainings, double level) {
        shrinker.shrink(level);
        if (shrinker.keptEnergy() < SIGNIFICANT * level) {
            return 0;
        }
        shrinker.store(term);
        for (int t = 0; t < trainings; t++) {
            Arithmetic.addScaled(term, 0, (float) polynomials[order][t], responses[t], 0, subcarriers);
        }
        return shrinker.keptDimensions();
    }

    /**
     * For a channel that fades within the frame: cleans each response alone, by the power that all of them have at each delay.
     *
     * @return the noise that is left in a response, over its power
     */
    double smoothOverDelay(TrainingSet set) {
        Arrays.fill(residual, 0);
        for (int t = 0; t < set.count; t++) {
            shrinker.load(set.responses[t]);
            shrinker.addPowerTo(residual, 1f / set.count);
        }
        double least = LEAST_NOISE * sums.sum(residual, 0, subcarriers) / subcarriers + 1e-12;
        double level = Math.max(least, sums.sum(residual, subcarriers / 2, subcarriers / 2) * 2 / subcarriers);
        for (int t = 0; t < set.count; t++) {
            shrinker.load(set.responses[t]);
            shrinker.shrinkBy(residual, set.count, level);
            shrinker.store(responses[t]);
        }
        double dimensions = shrinker.keptDimensions();
        double left = level * dimensions / (shrinker.keptEnergy() + Float.MIN_NORMAL);
        measureNoise(set.responses, set.count, set.count * dimensions, least);
        return left;
    }

    private void measureNoise(Samples[] measured, int trainings, double dimensions, double least) {
        Arrays.fill(residual, 0);
        for (int t = 0; t < trainings; t++) {
            measured[t].copyTo(0, term, 0, subcarriers);
            Arithmetic.addScaled(responses[t], 0, -1, term, 0, subcarriers);
            Arithmetic.addPower(term, residual, subcarriers);
        }
        double free = Math.max(0.25, trainings - dimensions / subcarriers);
        NoiseLevels.pool(residual, trainings, free, least, noise);
    }

    private static double dot(double[] a, double[] b, int count) {
        double sum = 0;
        for (int n = 0; n < count; n++) {
            sum += a[n] * b[n];
        }
        return sum;
    }
}
