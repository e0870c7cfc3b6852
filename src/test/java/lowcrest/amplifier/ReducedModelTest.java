package lowcrest.amplifier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.DriveScorer;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Pruner;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Fft;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReducedModelTest {
    /** A compressing core with a tail of small terms. */
    private static MemoryPolynomial amplifier(double tail) {
        SplittableRandom random = new SplittableRandom(1);
        List<MemoryPolynomial.Weight> weights = new ArrayList<>(List.of(
                new MemoryPolynomial.Weight(Term.PLAIN, 1, 0),
                new MemoryPolynomial.Weight(new Term(0, 0, 2), -0.3, 0.1),
                new MemoryPolynomial.Weight(new Term(2, 1, 1), 0.05, -0.05),
                new MemoryPolynomial.Weight(new Term(5, 0, 0), 0, 0.08)));
        for (Term term : new Shape(3, 0, 6, 0, 0, 0).terms()) {
            weights.add(new MemoryPolynomial.Weight(term, tail * random.nextGaussian(), tail * random.nextGaussian()));
        }
        return new MemoryPolynomial(weights, 1);
    }

    @Test
    void aSketchKeepsTheTermsThatMatterAndDropsTheRest() {
        MemoryPolynomial large = amplifier(1e-4);
        MemoryPolynomial small = ReducedModels.of(large, Signals.scaled(Fixtures.noise(4000, 1), 0.4), -50);
        List<Term> kept =
                small.weights().stream().map(MemoryPolynomial.Weight::term).toList();
        assertEquals(7, Pruner.cost(kept), "two branches and a tap");
        Samples other = Signals.scaled(Fixtures.noise(4000, 2), 0.4);
        double errorDb = Likeness.of(Signals.through(other, small::amplify), Signals.through(other, large::amplify))
                .nmseDb();
        assertTrue(errorDb < -50, errorDb + " dB");
    }

    /** The sketch here saturates later, and so flatters every frame by more than a decibel. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void auditsHoldTheLimitOnTheWholeModelEvenWithAPoorSketch(double toleranceDb) {
        RappAmplifier truth = new RappAmplifier(0.5, 2);
        int count = 1 << 14;
        LeakageMeter meter = new LeakageMeter(8);
        DriveControl control = new DriveControl(
                0.5,
                Predistorter.NONE,
                DriveTarget.aclr(33),
                new DriveScorer(
                        truth,
                        Optional.of(new RappAmplifier(0.55, 2)),
                        Converter.IDEAL,
                        toleranceDb,
                        4,
                        true,
                        new Samples(count)));
        OutputStage stage = new OutputStage(truth, Converter.IDEAL, 4);
        Samples drive = new Samples(count);
        Emission emission = new Emission();
        Leakage leakage = new Leakage();
        DriveControl.Level level = control.calibrate(frame(count, 0), count, drive, emission);
        for (int n = 1; n <= 60; n++) {
            control.drive(frame(count, n), count, level, drive, emission, /* typical= */ true);
            stage.measure(drive, count, -toleranceDb, null, (run, length) -> meter.add(run, 0, length));
            meter.finish(leakage);
            assertTrue(leakage.aclrDb() >= 33 && leakage.aclrDb() < 36, "frame " + n + ": " + leakage.aclrDb());
            boolean audited = n <= 8 || n == 32;
            assertEquals(audited ? leakage.aclrDb() : Double.NaN, emission.heldAclrDb(), 1e-3, "frame " + n);
        }
    }

    private static Samples frame(int count, int seed) {
        Samples x = Signals.withBins(Fixtures.noise(count / 4, seed), count);
        new Fft(count).inverse(x);
        return x;
    }
}
