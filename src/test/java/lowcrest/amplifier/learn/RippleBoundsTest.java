package lowcrest.amplifier.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With n weights that are each measured with the variance r, and have the mean square m, the log-likelihood of a variance v is −n·(ln(r + v) + m/(r + v)). */
class RippleBoundsTest {
    private static final ModelTerms TERMS = new ModelTerms(4);
    private static final double PRIOR = 0.002;

    @ParameterizedTest
    @CsvSource({"0.03, 0.03", "0.02, 0.07", "0.01, 0.01"})
    void theyAreWhereTheLikelihoodHasFallenByThree(double error, double size) {
        double believed = 1 / (1 / PRIOR + 1 / (error * error));
        ZMatrixRMaj covariance = new ZMatrixRMaj(TERMS.size(), TERMS.size());
        ZMatrixRMaj weights = new ZMatrixRMaj(TERMS.size(), 1);
        for (int k = TERMS.ripple(0); k < TERMS.size(); k++) {
            double shrunk = size * believed / (error * error);
            covariance.set(k, k, believed, 0);
            weights.set(k, 0, shrunk * Math.cos(k), shrunk * Math.sin(k));
        }
        DoubleUnaryOperator likelihood = deviation -> {
            double total = error * error + deviation * deviation;
            return -ModelTerms.RIPPLES * (Math.log(total) + size * size / total);
        };
        double enough = likelihood.applyAsDouble(Math.sqrt(size * size - error * error)) - 3;
        double[] allowed = DoubleStream.iterate(0.004, d -> d < 0.16, d -> d + 1e-4)
                .filter(d -> likelihood.applyAsDouble(d) >= enough)
                .toArray();

        RippleBounds bounds = RippleBounds.of(TERMS, weights, covariance, PRIOR);
        assertEquals(1, bounds.least() / allowed[0], 0.16);
        assertEquals(1, bounds.most() / allowed[allowed.length - 1], 0.16);
    }
}
