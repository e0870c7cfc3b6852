package lowcrest.amplifier.learn;

import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The weights and their covariance: a Kalman filter in information form. With time the saturation is taken to wander, and everything else to
 * be slowly forgotten. Evidence that contradicts the belief widens it until the two agree.
 */
final class Belief {
    /** The saturation's random walk, in dB after one second. It covers a steady drift of about as many dB a second. */
    private static final double WANDER_DB = 0.2;

    private static final double MEMORY_S = 20;

    /** A score that is so many times its expected size contradicts the belief. Chance gives that about once in a thousand times. */
    private static final double SURPRISE = 7;

    /** A contradiction is first taken for a step of the saturation by about this much. What was learnt keeps a share of its weight, and less at each further try. */
    private static final double STEP_DB = 1;

    private static final double KEPT_AFTER_STEP = 0.5;
    private static final double KEPT_SHARE = 0.1;
    private static final int MOST_WIDENINGS = 8;

    /** The sums are of floats, whose rounding must not make the matrix indefinite. */
    private static final double LOADING = 3e-6;

    /**
     * What the model lacks does not average out, and would in time bend its memory in ways that show only in the neighbours. So each weight of the memory is
     * pulled to zero by a share of its own information: so many times the variance of the ripple that is certain, and at most the share below.
     */
    private static final double MISFIT = 40;

    private static final double MOST_MISFIT = 0.25;

    private final ModelTerms terms;
    final Prior prior;
    private final ZMatrixRMaj information;

    /** The information times the weights that the evidence alone would give. */
    private final ZMatrixRMaj pull;

    private final ZMatrixRMaj weights;
    private final ZMatrixRMaj covariance;

    Belief(ModelTerms terms) {
        this.terms = terms;
        prior = new Prior(terms);
        information = new ZMatrixRMaj(terms.size(), terms.size());
        covariance = new ZMatrixRMaj(terms.size(), terms.size());
        pull = new ZMatrixRMaj(terms.size(), 1);
        weights = new ZMatrixRMaj(terms.size(), 1);
        solve();
    }

    ZMatrixRMaj weights() {
        return weights;
    }

    /** Returns the covariance as it will be after this time, if nothing is heard. */
    ZMatrixRMaj covarianceAfter(double seconds) {
        ZMatrixRMaj slope = terms.saturationSlope(weights);
        ZMatrixRMaj later = covariance.copy();
        CommonOps_ZDRM.multAddTransB(WANDER_DB * WANDER_DB * seconds, 0, slope, slope, later);
        return later;
    }

    /** Lets time pass, and then takes evidence that was gathered against the present weights. */
    void update(double seconds, Evidence evidence) {
        ZMatrixRMaj slope = terms.saturationSlope(weights);
        ZMatrixRMaj expected = covarianceAfter(seconds);
        wander(slope, WANDER_DB * WANDER_DB * seconds);
        forget(Math.exp(-seconds / MEMORY_S));
        for (int n = 0; n < MOST_WIDENINGS && contradicts(evidence, expected); n++) {
            if (n == 0) {

                wander(slope, STEP_DB * STEP_DB);
                forget(KEPT_AFTER_STEP);
            } else {
                forget(KEPT_SHARE);
            }
            expected = inverse();
        }
        CommonOps_ZDRM.add(information, evidence.information, information);
        CommonOps_ZDRM.add(pull, evidence.score, pull);
        CommonOps_ZDRM.multAdd(evidence.information, weights, pull);
        solve();
        prior.learn(weights, covariance);
    }

    /** Doubts the saturation by this deviation. */
    void doubtSaturation(double db) {
        wander(terms.saturationSlope(weights), db * db);
        covariance.setTo(inverse());
    }

    /** With the covariance P, the score s has the covariance G + GPG, so sᴴPs is tr(PG) + tr(PGPG) on average. */
    private static boolean contradicts(Evidence evidence, ZMatrixRMaj covariance) {
        ZMatrixRMaj product = Matrices.times(covariance, evidence.information);
        double usual =
                Matrices.traceOfProduct(covariance, evidence.information) + Matrices.traceOfProduct(product, product);
        return Matrices.quadratic(covariance, evidence.score) > SURPRISE * usual;
    }

    /** Adds this variance along one direction, by the Sherman-Morrison formula. */
    private void wander(ZMatrixRMaj direction, double variance) {
        ZMatrixRMaj known = Matrices.times(information, direction);
        double share = -variance / (1 + variance * Matrices.inner(direction, known).real);
        Complex_F64 along = Matrices.inner(direction, pull);
        CommonOps_ZDRM.multAddTransB(share, 0, known, known, information);
        CommonOps_ZDRM.scale(share * along.real, share * along.imaginary, known);
        CommonOps_ZDRM.add(pull, known, pull);
    }

    private void forget(double kept) {
        CommonOps_ZDRM.scale(kept, 0, information);
        CommonOps_ZDRM.scale(kept, 0, pull);
    }

    private void solve() {
        covariance.setTo(inverse());
        CommonOps_ZDRM.mult(covariance, pull, weights);
    }

    private ZMatrixRMaj inverse() {
        ZMatrixRMaj all = information.copy();
        double misfit = Math.min(MOST_MISFIT, MISFIT * Math.pow(prior.ripple().least(), 2));
        for (int k = 0; k < all.numRows; k++) {
            boolean memory = k >= ModelTerms.SPLINES && k < terms.image();
            all.set(k, k, (1 + LOADING + (memory ? misfit : 0)) * all.getReal(k, k), 0);
        }
        prior.addTo(all);
        if (!CommonOps_ZDRM.invert(all)) {
            throw new IllegalStateException("the amplifier's information is singular");
        }
        return all;
    }
}
