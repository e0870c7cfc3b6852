package lowcrest.amplifier.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.Response;
import lowcrest.amplifier.SalehCurve;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class FitTest {
    private static final int PERIOD = 6000;
    private static final int TONES = 150;

    /** A loop of tones, which has a value at any time with no interpolating. */
    private static Samples loop(int count, double firstTime, double step) {
        SplittableRandom random = new SplittableRandom(1);
        Samples x = new Samples(count);
        for (int tone = 0; tone < TONES; tone++) {
            double radPerSample = 2 * Math.PI * random.nextInt(-PERIOD / 8, PERIOD / 8) / PERIOD;
            Samples one = new Samples(count);
            Arrays.fill(one.re, (float) (0.25 / Math.sqrt(TONES)));
            new Mixer().mix(one, 0, count, random.nextDouble(7) + radPerSample * firstTime, radPerSample * step);
            Arithmetic.addScaled(one, 0, 1, x, 0, count);
        }
        return x;
    }

    @ParameterizedTest
    @CsvSource({
        "137.4, 0, 0, 5000, 1",
        "-2500.25, 40, 0.012, 30000, 1",
        "0.5, -300, -0.2, 14000, 1",
        "10, 40, 0.001, 30000, 2.5",
        "10, 0, 0.01, 9000, 0.6"
    })
    void delayDriftCarrierAndRateAreFound(double delay, double ppm, double cyclesPerSample, int count, double rate) {
        double stretch = 1 + 1e-6 * ppm;
        Samples y = loop(count, -delay / stretch, 1 / stretch / rate);
        new Mixer().mix(y, 0, count, 2, 2 * Math.PI * cyclesPerSample / rate);
        Arithmetic.affine(y, 0, 0.03f, 0, 0, 0.03f, 0.01f, -0.005f, y, 0, count);

        Pair pair = Aligner.align(loop(PERIOD, 0, 1), y, rate);

        double scale = Math.min(1, rate);
        assertEquals(delay * scale, pair.delay(), 0.01);
        assertEquals(ppm, pair.clockPpm(), 2);
        assertEquals(cyclesPerSample / scale, pair.cyclesPerSample(), 1e-6 + Math.abs(1e-6 * ppm * cyclesPerSample));
        Likeness likeness = Likeness.of(pair.output(), pair.input(), 64, pair.length() - 64);
        assertEquals(0.03, likeness.gain(), 1e-4);
        assertTrue(likeness.nmseDb() < -45, "" + likeness.nmseDb());
    }

    @Test
    void averagingLowersNoiseAsTheoryHasItThroughAWanderingCarrier() {
        Samples x = loop(PERIOD, 0, 1);
        Samples y = Signals.slice(x, 777, 65 * PERIOD);
        SplittableRandom random = new SplittableRandom(1);
        double phaseRad = 0;
        for (int at = 0; at < y.capacity(); at += 1000) {
            phaseRad += 0.01 * random.nextGaussian() + 0.02 * Math.sin(at / 4e4);
            new Mixer().mix(y, at, 1000, phaseRad, 0);
        }
        new GaussianNoise(1).add(y, 0, y.capacity(), 0.1 * Signals.meanPower(x));

        Pair pair = Aligner.align(x, y);

        assertEquals(65, pair.loops());
        assertEquals(-10 - 18.13, Likeness.of(pair.output(), x).evmDb(), 0.3);
        assertEquals(-10 - 18.13, Signals.powerDbfs(pair.noise().orElseThrow()) - Signals.powerDbfs(x), 0.3);
        assertEquals(1, Likeness.of(pair.output(), x).gain(), 0.005);
    }

    @Test
    void aSingleBurstIsCutOutOfTheNoiseAroundIt() {
        Samples x = loop(PERIOD, 0, 1);
        Samples y = new Samples(40_000);
        x.copyTo(0, y, 21_111, PERIOD);
        new GaussianNoise(1).add(y, 0, y.capacity(), 1e-3 * Signals.meanPower(x));
        Pair pair = Aligner.align(x, y);
        assertEquals(PERIOD, pair.length(), 150);
        assertEquals(-30, Likeness.of(pair.output(), pair.input()).evmDb(), 0.3);
    }

    private static Fit fit(Response truth) {
        Samples x = loop(PERIOD, 0, 1);
        Samples y = Signals.through(x, truth::amplify);
        new GaussianNoise(1).add(y, 0, PERIOD, 1e-4 * Signals.meanPower(y));
        Arithmetic.rotate(y, 0, PERIOD, 0, 10);
        return Fit.of(Aligner.align(x, y), ModelChoice.ANY, Conditions.UNKNOWN);
    }

    @Test
    void rappsCurveIsRecognisedAndNoiseIsNotFitted() {
        Fit fit = fit(new RappAmplifier(0.5, 2));
        RappAmplifier found = assertInstanceOf(RappAmplifier.class, fit.closest());
        assertEquals(0.5, found.saturationAmplitude(), 0.005);
        assertEquals(2, found.smoothness(), 0.05);
        assertEquals(20, fit.amplifier().gainDb(), 0.02);
        assertEquals(-40, fit.nmseDb(), 0.4);
    }

    @Test
    void soIsSalehs() {
        SalehCurve found = assertInstanceOf(
                SalehCurve.class, fit(new SalehCurve(1.15, 4, 9.1)).closest());
        assertEquals(1.15, found.amplitudeBeta(), 0.02);
        assertEquals(4, found.phaseAlphaRad(), 0.15);
        assertEquals(9.1, found.phaseBeta(), 0.4);
    }
}
