package lowcrest.amplifier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.Fixtures;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputStageTest {
    private static final int COUNT = 20_000;

    /** y = x − 0.5·x·|x|². */
    private static final Amplifier CUBIC = polynomial(
            new MemoryPolynomial.Weight(new Term(0, 0, 0), 1, 0),
            new MemoryPolynomial.Weight(new Term(0, 0, 2), -0.5, 0));

    /**
     * Tones at 0.1 and 0.35 of the rate have a third-order product at 0.6, of amplitude 0.5·a³. Sample by sample it would fold to
     * −0.4; behind a converter it lies where it belongs, and so outside the sampled band.
     */
    @Test
    void aProductBeyondHalfTheRateDoesNotFoldBack() {
        Samples tones = tones(0.2, 0.1, 0.35);
        OutputStage stage = new OutputStage(CUBIC, Converter.IDEAL, 4);
        Samples whole = new Samples(2 * COUNT);
        Samples baseband = new Samples(COUNT);
        int[] filled = {0};
        stage.amplify(tones, COUNT, 0, baseband, (run, count) -> {
            run.copyTo(0, whole, filled[0], count);
            filled[0] += count;
        });
        double product = 0.5 * Math.pow(0.2, 3);
        assertEquals(product, amplitude(whole, 0.6 / 2), 0.01 * product);
        assertEquals(product, amplitude(baseband, -0.15), 0.01 * product);
        assertEquals(0.2 - 3 * product, amplitude(baseband, 0.1), 1e-4);
        assertTrue(amplitude(baseband, -0.4) < 0.01 * product);

        new OutputStage(CUBIC, Converter.NONE, 4).amplify(tones, COUNT);
        assertEquals(product, amplitude(tones, -0.4), 0.01 * product);
    }

    /** A third-order product is in proportion to 1/saturation², so it falls by twice the decibels. */
    @ParameterizedTest
    @ValueSource(doubles = {-1, 2})
    void aHigherSaturationKeepsTheGainAndLowersTheProducts(double saturationDb) {
        Samples output = new Samples(COUNT);
        new OutputStage(CUBIC, Converter.IDEAL, 4).amplify(tones(0.02, 0.05, 0.1), COUNT, saturationDb, output, null);
        assertEquals(0.02, amplitude(output, 0.05), 2e-5);
        assertEquals(-2 * saturationDb, 2 * Decibels.ofPower(amplitude(output, 0.15) / (0.5 * 8e-6)), 0.05);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void memoryKeepsItsLengthAtAnyOversamplingAndAcrossRuns(int samplesPerChip) {
        Amplifier echo = polynomial(
                new MemoryPolynomial.Weight(new Term(0, 0, 0), 1, 0),
                new MemoryPolynomial.Weight(new Term(Term.MAX_REACH, 0, 0), 0, 0.3),
                new MemoryPolynomial.Weight(new Term(-Term.MAX_REACH, 0, 0), 0.2, 0));
        Samples x = Signals.withPower(Signals.resampled(Fixtures.noise(COUNT / 2, 1), COUNT), 0.01);
        Samples expected = Fixtures.copy(x);
        echo.amplify(expected, COUNT);
        new OutputStage(echo, Converter.IDEAL, samplesPerChip).amplify(x, COUNT);
        double errorDb = Likeness.of(x, expected, 100, COUNT - 100).nmseDb();
        assertTrue(errorDb < -60, errorDb + " dB");
    }

    /** Rounding adds white noise of power step²/6, and a neighbour holds a quarter of it. */
    @Test
    void roundingSetsTheFloorThatTheoryGives() {
        Samples x = Signals.withPower(Signals.resampled(Fixtures.noise(10 * COUNT / 4, 1), 10 * COUNT), 0.002);
        LeakageMeter meter = new LeakageMeter(8);
        new OutputStage(new RappAmplifier(100, 2), Converter.ofBits(8), 4)
                .measure(x, x.capacity(), 0, null, (run, count) -> meter.add(run, 0, count));
        Leakage leakage = new Leakage();
        meter.finish(leakage);
        assertEquals(Decibels.ofPower(0.002 / (Math.pow(1.0 / 128, 2) / 6 / 4)), leakage.aclrDb(), 0.3);
    }

    @Test
    void withNoAmplifierTheSamplesPassUnchanged() {
        Samples x = Signals.scaled(Fixtures.noise(COUNT, 1), 0.1);
        Samples y = Fixtures.copy(x);
        new OutputStage(Amplifier.NONE, Converter.IDEAL, 1).amplify(y, COUNT);
        assertArrayEquals(x.re, y.re);
        assertArrayEquals(x.im, y.im);
    }

    private static Amplifier polynomial(MemoryPolynomial.Weight... weights) {
        return new FittedAmplifier(
                new MemoryPolynomial(List.of(weights), 1),
                new FittedAmplifier.Stimulus(1, 0, 1, 0),
                0.5,
                0,
                Conditions.UNKNOWN);
    }

    private static Samples tones(double amplitude, double... cyclesPerSample) {
        Samples x = new Samples(COUNT);
        for (int n = 0; n < COUNT; n++) {
            for (double cycles : cyclesPerSample) {
                x.re[n] += (float) (amplitude * Math.cos(2 * Math.PI * cycles * n));
                x.im[n] += (float) (amplitude * Math.sin(2 * Math.PI * cycles * n));
            }
        }
        return x;
    }

    /** Of one tone, over whole cycles away from the ends. */
    private static double amplitude(Samples x, double cyclesPerSample) {
        double re = 0;
        double im = 0;
        for (int n = 1000; n < x.capacity() - 1000; n++) {
            double c = Math.cos(2 * Math.PI * cyclesPerSample * n);
            double s = Math.sin(2 * Math.PI * cyclesPerSample * n);
            re += x.re[n] * c + x.im[n] * s;
            im += x.im[n] * c - x.re[n] * s;
        }
        return Math.hypot(re, im) / (x.capacity() - 2000);
    }
}
