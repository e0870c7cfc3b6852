package lowcrest.amplifier.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryPolynomialTest {
    private static final Shape SHAPE = new Shape(4, 2, 5, 3, 2, 2);

    static MemoryPolynomial random(Shape shape, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return new MemoryPolynomial(
                shape.terms().stream()
                        .map(term -> new MemoryPolynomial.Weight(
                                term,
                                (term.equals(Term.PLAIN) ? 1 : 0) + 0.03 * random.nextGaussian(),
                                0.03 * random.nextGaussian()))
                        .toList(),
                0.9);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 64, 1023, 1024, 1025, 1090, 3000})
    void itIsTheSumOfItsTermsAtAnyLength(int count) {
        MemoryPolynomial polynomial = random(new Shape(3, 63, 63, 3, 16, 16), count);
        Samples x = Signals.scaled(Fixtures.noise(count + 5, count), 0.5);
        Samples held = Fixtures.copy(x);
        Arithmetic.limit(held, count, 0.9f);
        Samples expected = Fixtures.copy(x);
        expected.clear(0, count);
        for (int n = 0; n < count; n++) {
            for (MemoryPolynomial.Weight w : polynomial.weights()) {
                int at = n - w.term().delay();
                int other = at - w.term().lag();
                if (at >= 0 && at < count) {
                    double r = Math.pow(
                            other >= 0 && other < count ? Math.sqrt(held.power(other)) / 0.9 : 0,
                            w.term().power());
                    expected.re[n] += (float) (r * (w.re() * held.re[at] - w.im() * held.im[at]));
                    expected.im[n] += (float) (r * (w.re() * held.im[at] + w.im() * held.re[at]));
                }
            }
        }
        polynomial.amplify(x, count);
        Fixtures.assertClose(expected, x, count + 5, 2e-5f);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4, 6})
    void theTwinsGiveTheSameBits(int degree) {
        Fixtures.requireVectors();
        float[] weights = Fixtures.noise(2 * degree + 2, 1).re;
        Samples x = Fixtures.noise(80, 2);
        float[] r = Fixtures.noise(80, 3).im;
        Samples vector = Fixtures.noise(80, 4);
        Samples scalar = Fixtures.copy(vector);
        int done = VectorBranches.add(weights, x, 3, r, 5, vector, 1, 67);
        Branches.addScalar(weights, x, 3, r, 5, scalar, 1, done);
        assertEquals(64, done);
        Fixtures.assertClose(scalar, vector, 80, 0);
    }

    @Test
    void leastSquaresFindsTheWeightsAndKnowsItsErrorOnOtherSamples() {
        MemoryPolynomial truth = random(SHAPE, 1);
        Samples x = Signals.scaled(Fixtures.noise(6000, 2), 0.4);
        Samples y = Signals.through(x, truth::amplify);
        List<NormalEquations> halves = NormalEquations.ofParts(x, y, SHAPE, 0.9, 2);

        MemoryPolynomial found = halves.get(0).solve(SHAPE.terms(), 1e-12);
        for (int n = 0; n < found.weights().size(); n++) {
            assertEquals(truth.weights().get(n).re(), found.weights().get(n).re(), 1e-4);
            assertEquals(truth.weights().get(n).im(), found.weights().get(n).im(), 1e-4);
        }

        MemoryPolynomial small = halves.get(0).solve(new Shape(2, 0, 1, 0, 0, 0).terms(), 1e-9);
        Samples error = Signals.through(x, small::amplify);
        Arithmetic.addScaled(y, 0, -1, error, 0, 6000);
        double direct = new Correlator().energy(error, 3000, 3000 - 64);
        assertEquals(direct, halves.get(1).errorEnergy(small), 1e-4 * direct);
    }
}
