package lowcrest.amplifier.learn;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** The least and the most {@linkplain ModelTerms ripple} that the excerpts allow, as deviations of its weights: a likelihood interval. */
record RippleBounds(double least, double most) {
    /** The deviations that are tried: from the first, each so many times the last. */
    private static final double[] TRIED = DoubleStream.iterate(
                    0.004, deviation -> deviation < 0.16, deviation -> 1.15 * deviation)
            .toArray();

    /** A deviation is ruled out once it makes the excerpts e³, or 20, times less likely than the best one does. */
    private static final double RULED_OUT = 3;

    static final RippleBounds UNKNOWN = new RippleBounds(TRIED[0], TRIED[TRIED.length - 1]);

    /** Finds them from a belief whose prior gave each of the ripple's weights this variance. */
    static RippleBounds of(ModelTerms terms, ZMatrixRMaj weights, ZMatrixRMaj covariance, double priorVariance) {
        int from = terms.ripple(0);
        ZMatrixRMaj believed = CommonOps_ZDRM.extract(covariance, from, terms.size(), from, terms.size());
        CommonOps_ZDRM.invert(believed);
        ZMatrixRMaj pull = Matrices.times(believed, CommonOps_ZDRM.extract(weights, from, terms.size(), 0, 1));
        ZMatrixRMaj heard = Matrices.plusDiagonal(believed, -1 / priorVariance);
        double[] likelihoods = DoubleStream.of(TRIED)
                .map(deviation -> logLikelihood(heard, pull, deviation))
                .toArray();
        double enough = DoubleStream.of(likelihoods).max().orElseThrow() - RULED_OUT;
        int[] allowed = IntStream.range(0, TRIED.length)
                .filter(k -> !(likelihoods[k] < enough))
                .toArray();
        return new RippleBounds(TRIED[allowed[0]], TRIED[allowed[allowed.length - 1]]);
    }

    /**
     * For the excerpts' own information G, the pull h and weights of variance v, this is hᴴ(G + I/v)⁻¹h − ln det(I + vG): the logarithm
     * of how much likelier the excerpts are with such a ripple than with none.
     */
    private static double logLikelihood(ZMatrixRMaj information, ZMatrixRMaj pull, double deviation) {
        double variance = deviation * deviation;
        ZMatrixRMaj all = Matrices.plusDiagonal(information, 1 / variance);
        double logDeterminant = Math.log(CommonOps_ZDRM.det(all).getMagnitude()) + all.numRows * Math.log(variance);
        CommonOps_ZDRM.invert(all);
        return Matrices.quadratic(all, pull) - logDeterminant;
    }
}
