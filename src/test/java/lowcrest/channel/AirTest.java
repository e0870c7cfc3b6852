package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import lowcrest.Fixtures;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirTest {
    private static final double RATE_HZ = 8e6;

    /** The RMS delay spreads that go with the tables of 3GPP TS 36.101. */
    @Test
    void theLteProfilesHaveTheirDelaySpreads() {
        assertEquals(43e-9, delaySpreadS(ChannelModel.EPA), 2.5e-9);
        assertEquals(357e-9, delaySpreadS(ChannelModel.EVA), 1e-9);
        assertEquals(991e-9, delaySpreadS(ChannelModel.ETU), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1.0, 0.7652", "2.4048, 0"})
    void fadingIsRayleighWithBesselCorrelation(double radPerStep, double j0) {
        FadingProcess process = new FadingProcess(radPerStep);
        SplittableRandom random = new SplittableRandom(1);
        int draws = 20000;
        double correlation = 0;
        int deep = 0;
        for (int n = 0; n < draws; n++) {
            process.draw(random);
            double re = process.gainRe;
            double im = process.gainIm;
            deep += re * re + im * im < 0.1 ? 1 : 0;
            process.step();
            correlation += re * process.gainRe + im * process.gainIm;
        }
        assertEquals(j0, correlation / draws, 0.025);
        assertEquals(1 - Math.exp(-0.1), (double) deep / draws, 0.008);
    }

    @Test
    void aFastCrystalRaisesBothTheCarrierAndTheBaseband() {
        int count = 200_000;
        Samples heard = carry(
                new AirSettings(ChannelModel.AWGN, 0, 200, AirSettings.Reference.FRAME, 40, 2.4e9, Impairments.NONE),
                Fixtures.tone(count, 0.12, 1));
        Samples expected = Fixtures.tone(count, 0.12 * (1 + 40e-6) + 96e3 / RATE_HZ, 1);
        assertTrue(errorDb(heard, expected, 100, count - 200) < -55);
    }

    @ParameterizedTest
    @CsvSource({"FRAME, 10", "SATURATION, 3.98"})
    void theSnrIsAgainstTheNoiseInTheSignalsBandwidth(AirSettings.Reference reference, double expectedDb) {
        Samples tone = Fixtures.tone(200_000, 0.05, 0.25);
        Samples heard = carry(new AirSettings(ChannelModel.AWGN, 0, 10, reference, 0, 0, Impairments.NONE), tone);
        assertEquals(expectedDb, -errorDb(heard, tone, 0, 200_000) + Decibels.ofPower(4), 0.05);
    }

    @Test
    void cheapRadiosHaveEightBitsADcSpikeAndAnImage() {
        int count = 8000;
        Samples heard = carry(
                new AirSettings(ChannelModel.AWGN, 0, 60, AirSettings.Reference.FRAME, 0, 0, Impairments.CHEAP),
                Fixtures.tone(count, 0.05, 1));
        DoubleUnaryOperator lineDb = cycles -> 20
                * Math.log10(new Correlator()
                        .correlate(heard, 0, Fixtures.tone(count, cycles, 1), 0, count)
                        .magnitude());
        assertEquals(3, lineDb.applyAsDouble(0) - lineDb.applyAsDouble(0.05), 0.1);
        // (1 + g² − 2g·cos φ) / (1 + g² + 2g·cos φ) for 1 dB and 5°.
        assertEquals(-22.83, lineDb.applyAsDouble(-0.05) - lineDb.applyAsDouble(0.05), 0.2);
        for (float value : heard.re) {
            assertEquals(Math.rint(value * 128), value * 128, 0);
        }
    }

    @Test
    void cuttingTheStreamChangesNothing() {
        AirSettings settings = new AirSettings(
                ChannelModel.ETU,
                200,
                20,
                AirSettings.Reference.SATURATION,
                -90,
                1e9,
                new Impairments(0, 3, 1, 5, 3, 1, 1));
        Samples sent = Fixtures.noise(30000, 1);
        Samples pieces = new Samples(30100);
        Air air = new Air(settings, RATE_HZ, 4, 1);
        int[] heard = {0};
        Samples piece = new Samples(700);
        for (int at = 0, length = 1; at + length <= 30000; at += length, length = length * 7 % 691) {
            sent.copyTo(at, piece, 0, length);
            air.carry(piece, length, 0.5, (samples, count) -> {
                samples.copyTo(0, pieces, heard[0], count);
                heard[0] += count;
            });
            assertEquals(heard[0], air.receiverPosition(at + length));
        }
        Fixtures.assertClose(carry(settings, sent), pieces, heard[0], 1e-5f);
    }

    private static Samples carry(AirSettings settings, Samples sent) {
        Samples heard = new Samples(sent.capacity() + 100);
        int[] length = {0};
        new Air(settings, RATE_HZ, 4, 1).carry(sent, sent.capacity(), 0.5, (samples, count) -> {
            samples.copyTo(0, heard, length[0], count);
            length[0] += count;
        });
        return heard;
    }

    /** What is left of {@code heard} after the best multiple of {@code expected}, against that multiple. */
    private static double errorDb(Samples heard, Samples expected, int from, int count) {
        Correlator sums = new Correlator();
        double wanted =
                Math.pow(sums.correlate(heard, from, expected, from, count).magnitude(), 2)
                        / sums.energy(expected, from, count);
        return Decibels.ofPower(Math.abs(sums.energy(heard, from, count) / wanted - 1));
    }

    private static double delaySpreadS(ChannelModel model) {
        double mean = model.rays().stream()
                .mapToDouble(ray -> ray.delayS() * ray.re() * ray.re())
                .sum();
        return Math.sqrt(model.rays().stream()
                .mapToDouble(ray -> Math.pow((ray.delayS() - mean) * ray.re(), 2))
                .sum());
    }
}
