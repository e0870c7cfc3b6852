package lowcrest.amplifier.learn;

import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/**
 * What is assumed of an amplifier before anything is heard: its gain is nearly flat for a small drive, bends no more sharply than a Rapp curve
 * of p = 3, and has some memory. How much memory is learnt along with the weights (empirical Bayes).
 */
final class Prior {
    /** The deviation of the spline's second differences: at most this, and under the amplitude below less, by the power 1.5 of the drive. */
    private static final double MOST_BEND = 0.02;

    private static final double FULL_BEND_AMPLITUDE = 0.3;

    /** Neighbouring second differences are this much alike. */
    private static final double BEND_CORRELATION = 0.8;

    /** The deviations of the memory's weights: at first, and at least. */
    private static final double FIRST_MEMORY = 0.01;

    private static final double LEAST_MEMORY = 0.001;

    /** The ripple's deviation at first, which is also the most that is believed. */
    private static final double FIRST_RIPPLE = 0.06;

    /** See {@link #shown}. One branch of the memory is guessed to be like all of them. */
    private static final double GUESS_WORTH = 0.04;

    private static final double BRANCH_GUESS_WORTH = 0.1;

    /** The deviations of the image, at −30 dBc, and of the carrier leak, at −40 dBFS. */
    private static final double IMAGE = 0.03;

    private static final double LEAK = 0.01;

    private final ModelTerms terms;
    private final double[][] splines = new double[ModelTerms.SPLINES][ModelTerms.SPLINES];
    private double memoryVariance = FIRST_MEMORY * FIRST_MEMORY;

    private RippleBounds ripple = RippleBounds.UNKNOWN;

    /** Of each weight but the splines. */
    private final double[] variances;

    Prior(ModelTerms terms) {
        this.terms = terms;
        variances = new double[terms.size()];
        Arrays.fill(variances, ModelTerms.SPLINES, terms.image(), memoryVariance);
        variances[terms.image()] = IMAGE * IMAGE;
        variances[terms.leak()] = LEAK * LEAK;
        Arrays.fill(variances, terms.ripple(0), terms.size(), FIRST_RIPPLE * FIRST_RIPPLE);
        double[] last = new double[ModelTerms.SPLINES];
        for (int k = 0; k < ModelTerms.SPLINES; k++) {
            double deviation = MOST_BEND * Math.min(1, Math.pow(ModelTerms.amplitude(k) / FULL_BEND_AMPLITUDE, 1.5));
            double[] bend = new double[ModelTerms.SPLINES];
            for (int back = 0; back <= Math.min(2, k); back++) {
                bend[k - back] = (back == 1 ? -2 : 1) / deviation;
            }
            double kept = k == 0 ? 0 : BEND_CORRELATION;
            for (int i = 0; i <= k; i++) {
                for (int j = 0; j <= k; j++) {
                    splines[i][j] += (bend[i] - kept * last[i]) * (bend[j] - kept * last[j]) / (1 - kept * kept);
                }
            }
            last = bend;
        }
    }

    /** Adds the inverse of its covariance to a matrix. */
    void addTo(ZMatrixRMaj information) {
        for (int i = 0; i < terms.size(); i++) {
            for (int j = 0; j < terms.size(); j++) {
                information.setReal(i, j, information.getReal(i, j) + precision(i, j));
            }
        }
    }

    /** Moves the memory's variance to what these weights show, by MacKay's rule (Neural Computation 4(3), 1992). */
    void learn(ZMatrixRMaj weights, ZMatrixRMaj covariance) {
        memoryVariance = Math.max(
                LEAST_MEMORY * LEAST_MEMORY,
                shown(
                        weights,
                        covariance,
                        ModelTerms.SPLINES,
                        terms.image(),
                        GUESS_WORTH,
                        FIRST_MEMORY * FIRST_MEMORY));
        for (int from = ModelTerms.SPLINES; from < terms.image(); from += ModelTerms.POWERS) {
            Arrays.fill(
                    variances,
                    from,
                    from + ModelTerms.POWERS,
                    shown(weights, covariance, from, from + ModelTerms.POWERS, BRANCH_GUESS_WORTH, memoryVariance));
        }
        ripple = RippleBounds.of(terms, weights, covariance, variances[terms.ripple(0)]);
        // While there is next to no distortion, noise can pass for any ripple.
        Arrays.fill(
                variances,
                terms.ripple(0),
                terms.size(),
                Math.min(
                        FIRST_RIPPLE * FIRST_RIPPLE,
                        shown(
                                weights,
                                covariance,
                                terms.ripple(0),
                                terms.size(),
                                GUESS_WORTH,
                                FIRST_RIPPLE * FIRST_RIPPLE)));
    }

    RippleBounds ripple() {
        return ripple;
    }

    /** Returns the variance that a group of weights shows, if a guess at it counts for so many weights that have been measured. */
    private double shown(ZMatrixRMaj weights, ZMatrixRMaj covariance, int from, int to, double worth, double guess) {
        double energy = worth * guess;
        double measured = worth;
        for (int k = from; k < to; k++) {
            energy += Math.pow(weights.getReal(k, 0), 2) + Math.pow(weights.getImag(k, 0), 2);
            measured += Math.max(0, 1 - covariance.getReal(k, k) / variances[k]);
        }
        return energy / measured;
    }

    private double precision(int i, int j) {
        if (Math.max(i, j) < ModelTerms.SPLINES) {
            return splines[i][j];
        }
        return i != j ? 0 : 1 / variances[i];
    }
}
