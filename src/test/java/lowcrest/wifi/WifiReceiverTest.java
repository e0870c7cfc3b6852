package lowcrest.wifi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lowcrest.Allocations;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.wifi.Trials.Setting;
import lowcrest.wifi.WifiFrame.Standard;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class WifiReceiverTest {
    private static final byte[] PSDU = Sender.psdu(200, 1);
    private static final Samples FRAME = Sender.frame(6, PSDU, 5);

    /** The standard's example of HT-SIG's CRC: 34 bits, then the CRC and the tail. */
    private static final String HT_SIG = "1111000100100110000000001110000000" + "10101000" + "000000";

    @ParameterizedTest
    @FieldSource("lowcrest.wifi.Sender#RATES")
    void everyRateCarriesEveryLengthFromAnyScramblerState(int mbps) {
        for (int length : new int[] {5, 14, 15, 16, 24, 25, 1537}) {
            byte[] psdu = Sender.psdu(length, length);
            List<Heard> heard = Heard.in(Sender.frame(mbps, psdu, length * mbps % 128));
            assertEquals(1, heard.size());
            assertTrue(heard.get(0).carries(psdu), length + " bytes");
            assertEquals(mbps, heard.get(0).mbps());
            assertEquals(0, heard.get(0).start());
        }
    }

    /** At each SNR the ideal receiver loses about a third of the frames. */
    @ParameterizedTest
    @CsvSource({"6, -0.5", "9, 2.25", "12, 2.5", "18, 5.25", "24, 7.75", "36, 11.5", "48, 15.25", "54, 16.75"})
    void aCheapRadioCostsUnderOneDecibelAgainstAnIdealReceiver(int mbps, double snrDb) {
        double ideal = new IdealReceiver(mbps, 300).loss(false, snrDb, 100).rate();
        double real = new Trials(mbps, 300)
                .loss(Setting.CHEAP, snrDb + 1, 100, Heard.ALL_AIDS)
                .rate();
        assertTrue(ideal > 0.1 && ideal < 0.7, "the ideal receiver lost " + ideal);
        assertTrue(real < ideal, real + " against " + ideal);
    }

    @Test
    void multipathCostsUnderTwoDecibelsAgainstAnIdealReceiver() {
        double ideal = new IdealReceiver(24, 100).loss(true, 10, 400).rate();
        double real = new Trials(24, 100)
                .loss(Setting.MULTIPATH, 12, 400, Heard.ALL_AIDS)
                .rate();
        assertTrue(real < ideal && ideal < 0.6, real + " against " + ideal);
    }

    @ParameterizedTest
    @CsvSource({"6, 4, 40", "6, 4, -100", "54, 24, -40"})
    void theLongestFrameSurvivesTheClocksDrift(int mbps, double snrDb, double ppm) {
        Setting drifting = new Setting("", Setting.NOISE.channel(), ppm, Setting.NOISE.faults());
        assertEquals(
                0,
                new Trials(mbps, 4095).loss(drifting, snrDb, 3, Heard.ALL_AIDS).failures());
    }

    /** At the first two SNRs, an EVM against the nearest points would be too good. */
    @ParameterizedTest
    @CsvSource({"6, 5", "36, 15", "54, 30"})
    void theMeasurementsAreThoseOfTheAir(int mbps, double snrDb) {
        List<Heard> heard = new Trials(mbps, 200).hear(Setting.OFFSET, snrDb, 50, Heard.ALL_AIDS);
        assertEquals(snrDb, mean(heard, Heard::snrDb), 0.4);
        assertEquals(-snrDb + 0.1, mean(heard, Heard::evmDb), 0.3);
        assertEquals(232e3, mean(heard, Heard::carrierOffsetHz), 100);
    }

    @Test
    void thePaprIsThatOfAZeroPaddedTransform() {
        int size = 4096;
        for (int seed = 1; seed <= 10; seed++) {
            Samples frame = Sender.frame(24, Sender.psdu(500, seed), seed);
            double[] spectrum = new double[2 * size];
            for (int n = 0; n < 2 * frame.capacity(); n++) {
                spectrum[n] = n % 2 == 0 ? frame.re[n / 2] : frame.im[n / 2];
            }
            new DoubleFFT_1D(size).complexForward(spectrum);
            double[] fine = new double[8 * size];
            System.arraycopy(spectrum, 0, fine, 0, size);
            System.arraycopy(spectrum, size, fine, 7 * size, size);
            new DoubleFFT_1D(4L * size).complexInverse(fine, false);
            DoubleSummaryStatistics power = IntStream.range(4 * Layout.LONG_FIELD, 4 * frame.capacity())
                    .mapToDouble(n -> fine[2 * n] * fine[2 * n] + fine[2 * n + 1] * fine[2 * n + 1])
                    .summaryStatistics();
            assertEquals(
                    Decibels.ofPower(power.getMax() / power.getAverage()),
                    Heard.in(frame).get(0).paprDb(),
                    0.1);
        }
    }

    @Test
    void noiseTonesAndSilenceHoldNoFrames() {
        int count = 1 << 20;
        Samples stream = Fixtures.noise(count, 1);
        for (int n = 0; n < 100; n++) {
            add(Fixtures.tone(200 + 50 * n, 0.01 * n, 1), n % 30, stream, 10_000 * n);
        }
        stream.clear(1_010_000, 5000);
        assertEquals(List.of(), Heard.in(stream));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.1})
    void narrowNoiseHoldsNoFrames(double cutoff) {
        Samples stream = new Samples(1 << 20);
        Fir.filter(
                Fixtures.noise(stream.capacity() + 64, 1),
                0,
                Windows.lowPass(65, 32, 33, cutoff, 5),
                stream,
                0,
                stream.capacity());
        assertEquals(List.of(), Heard.in(stream));
    }

    @Test
    void aFrameIsHeardThroughATone() {
        Samples stream = Fixtures.noise(10_000, 1);
        add(Fixtures.tone(10_000, 0.16, 1), 14, stream, 0);
        add(FRAME, 20, stream, 2000);
        assertCarried(stream);
    }

    @Test
    void aStrongFrameIsFoundWhereverItStartsInAWeakOne() {
        Samples weak = Sender.frame(6, Sender.psdu(30, 2), 9);
        for (int at = 0; at < weak.capacity(); at += 23) {
            Samples stream = Fixtures.noise(8000, at);
            add(weak, 20, stream, 300);
            add(FRAME, 30, stream, 300 + at);
            assertCarried(stream);
        }
    }

    /** The false header's length ends within the longer stream, and beyond the shorter. */
    @ParameterizedTest
    @CsvSource({"120000, 0", "10000, 1"})
    void aFalseHeaderHidesNothing(int samples, int cutShort) {
        Samples stream = Fixtures.noise(samples, 1);
        add(Sender.header(6, 4095), 20, stream, 100);
        add(FRAME, 20, stream, 1000);
        List<Boolean> verdicts = new ArrayList<>();
        WifiReceiver receiver = new WifiReceiver(frame -> verdicts.add(frame.fcsOk()));
        receiver.accept(stream, 0, samples);
        receiver.finish();
        assertEquals(cutShort == 1 ? List.of(true) : List.of(false, true), verdicts);
        assertEquals(cutShort, receiver.framesCutShort());
    }

    @ParameterizedTest
    @ValueSource(doubles = {-600e3, 600e3})
    void aCarrierFarOffIsFound(double offsetHz) {
        Samples stream = Fixtures.noise(8000, 1);
        add(FRAME, 15, stream, 500);
        new Mixer().mix(stream, 0, 8000, 0, 2 * Math.PI * offsetHz / WifiReceiver.SAMPLE_RATE_HZ);
        assertEquals(offsetHz, assertCarried(stream).carrierOffsetHz(), 500);
    }

    @Test
    void aFrameNeedsNoShortTrainingField() {
        Samples headless = Fixtures.copy(FRAME);
        headless.clear(0, Layout.LONG_FIELD);
        Samples stream = Fixtures.noise(8000, 1);
        add(headless, 15, stream, 500);
        assertEquals(500, assertCarried(stream).start());
    }

    @ParameterizedTest
    @CsvSource({"true, N", "false, AC"})
    void aLaterStandardIsNamed(boolean firstTurned, Standard standard) {
        for (int seed = 0; seed < 20; seed++) {
            Samples stream = Fixtures.noise(3000, seed);
            add(Sender.later(HT_SIG, firstTurned), 3 + seed, stream, 500);
            assertEquals(
                    List.of(standard),
                    Heard.in(stream).stream().map(Heard::standard).toList());
        }
    }

    @Test
    void aDamagedFrameIsNotTakenForALaterStandard() {
        for (int seed = 0; seed < 20; seed++) {
            Samples stream = Fixtures.noise(8000, seed);
            add(FRAME, 20, stream, 500);
            add(Fixtures.noise(400, 100 + seed), 35, stream, 500 + Layout.start(1));
            Heard heard = Heard.in(stream).get(0);
            assertEquals(Standard.A_G, heard.standard());
            assertFalse(heard.fcsOk());
        }
    }

    @Test
    void valuesThatAreNotNumbersSpoilOnlyTheirOwnPlace() {
        Samples stream = Fixtures.noise(9000, 1);
        add(FRAME, 20, stream, 1500);
        Arrays.fill(stream.re, 300, 900, Float.NaN);
        stream.im[1000] = Float.POSITIVE_INFINITY;
        stream.im[4000] = Float.NaN;
        assertCarried(stream);
    }

    /** The capture's DC is stronger than its signal, and stops when the squelch closes. */
    @Test
    void aSquelchDoesNotUpsetTheDcEstimate() throws IOException {
        Samples capture = Captures.load("air-dc-offset-2");
        Samples stream = new Samples(40_000);
        for (int at = 700; at < 30_000; at += 12_100) {
            capture.copyTo(90, stream, at, 10_250);
        }
        List<Heard> heard = Heard.in(stream);
        assertEquals(3, heard.size());
        heard.forEach(frame -> assertEquals(-21.8, frame.evmDb(), 0.5));
    }

    @Test
    void howTheStreamIsCutChangesNothing() throws IOException {
        Samples stream = Captures.load("air-mixed-2");
        assertEquals(Heard.in(stream), Heard.in(stream, Heard.ALL_AIDS, 37));
    }

    @ParameterizedTest
    @CsvSource({
        "SMOOTHING, air-dc-offset-2, 0.7",
        "DECISIONS, cable-24mbps, 0.7",
        "GAIN_TRACKING, cable-6mbps, 0.5",
        "CLOCK_TRACKING, air-dc-offset-2, 5",
        "IMAGE_CANCELLING, cable-48mbps, 2"
    })
    void eachSharedBlockLowersTheEvmOfRealRadios(Aid aid, String capture, double leastGainDb) throws IOException {
        Samples stream = Captures.load(capture);
        double gainDb =
                mean(Heard.in(stream, Heard.without(aid), 4096), Heard::evmDb) - mean(Heard.in(stream), Heard::evmDb);
        assertTrue(gainDb > leastGainDb, gainDb + " dB");
    }

    @Test
    void aSecondReadingSavesFrames() {
        Trials trials = new Trials(6, 100);
        long once = trials.loss(Setting.OFFSET, -0.5, 200, Heard.without(Aid.SECOND_READING))
                .failures();
        long twice = trials.loss(Setting.OFFSET, -0.5, 200, Heard.ALL_AIDS).failures();
        assertTrue(twice < 0.9 * (double) once, twice + " against " + once);
    }

    @Test
    void theReceiverAllocatesNothingOnceWarm() throws Exception {
        Allocations.check(WifiReceiverTest.class, "receiveUntilNothingIsAllocated");
    }

    static void receiveUntilNothingIsAllocated() {
        Samples stream = Fixtures.noise(8192, 1);
        add(FRAME, 20, stream, 500);
        add(Sender.frame(54, PSDU, 1), 12, stream, 6800);
        WifiReceiver receiver = new WifiReceiver(frame -> {});
        Allocations.assertFallsToZero(20_000, () -> receiver.accept(stream, 0, stream.capacity()));
    }

    private static void add(Samples signal, double db, Samples stream, int at) {
        Arithmetic.addScaled(signal, 0, (float) Decibels.toAmplitude(db), stream, at, signal.capacity());
    }

    private static Heard assertCarried(Samples stream) {
        List<Heard> good =
                Heard.in(stream).stream().filter(frame -> frame.carries(PSDU)).toList();
        assertEquals(1, good.size());
        return good.get(0);
    }

    private static double mean(List<Heard> frames, ToDoubleFunction<Heard> value) {
        return frames.stream().mapToDouble(value).average().orElseThrow();
    }
}
