package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.wifi.Captures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class ImpairCommandTest {
    private static final int COUNT = 100_000;

    @TempDir
    Path folder;

    private final Samples signal = Signals.scaled(Fixtures.noise(COUNT, 1), 0.1);

    @ParameterizedTest
    @ValueSource(ints = {1, 64, 16384, 16385, 16448, 40000})
    void withNoOptionNothingChanges(int samples) throws IOException {
        Path in = Files.write(folder.resolve("in.cs16"), Fixtures.bytes(4 * samples, 1));
        Path out = folder.resolve("out.cs16");
        JsonNode result = Run.of("impair {} -o {} --json", in, out).done();
        assertEquals(samples, result.get("samples").asInt());
        assertArrayEquals(Files.readAllBytes(in), Files.readAllBytes(out));
    }

    /** The signal is on for a tenth of the time; in a quarter of the rate, 10 dB of SNR is 4 dB in all. */
    @Test
    void theSnrCountsTheBurstsAndTheBandwidth() throws IOException {
        signal.clear(COUNT / 10, COUNT - COUNT / 10);
        JsonNode result = impair("--snr 10 --bandwidth 2M").done();
        assertEquals(0.1, result.get("active_share").asDouble(), 0.002);
        double burstDbfs = Decibels.ofPower(new Correlator().energy(signal, 0, COUNT / 10) / (COUNT / 10.0));
        assertEquals(burstDbfs - 10 + Decibels.ofPower(4), errorDbfs(signal), 0.1);
    }

    /** A hard limiter leaves a Gaussian signal the power 1 − e^(−γ) of its input's, for an input back-off γ. */
    @ParameterizedTest
    @ValueSource(strings = {"--ibo 0", "--backoff 1.992"})
    void aLimiterCompressesAsTheoryHasIt(String drive) throws IOException {
        JsonNode result = impair("--bandwidth 1M --pa rapp:p=inf " + drive).done();
        assertEquals(0, result.get("ibo_db").asDouble(), 0.05);
        assertEquals(1.992, result.get("backoff_db").asDouble(), 0.03);
        assertEquals(-21.992, Signals.powerDbfs(output()), 0.05);
        assertEquals(0.1, Signals.peakAmplitude(output()), 0.001);
    }

    /**
     * A tone at a quarter of the rate, on I alone, has its samples 3 dB under its peaks. A limiter between the two levels never meets
     * a sample, yet behind a converter it cuts the tone: for c = 0.1/0.13, to (2/π)·(asin c + c·√(1 − c²)) of its amplitude.
     */
    @Test
    void anAmplifierMeetsThePeaksBetweenTheSamples() throws IOException {
        for (int n = 0; n < COUNT; n++) {
            signal.re[n] = (float) (0.13 * Math.cos(Math.PI / 2 * n + Math.PI / 4));
            signal.im[n] = 0;
        }
        impair("--pa rapp:p=inf,sat=0.1").done();
        double c = 0.1 / 0.13;
        double kept = 2 / Math.PI * (Math.asin(c) + c * Math.sqrt(1 - c * c));
        assertEquals(2 * Decibels.ofPower(kept), Signals.powerDbfs(output()) - Signals.powerDbfs(signal), 0.03);
    }

    /** The stored model is y[n] = x[n]·(1 − 0.2r[n]²) + 0.1j·x[n − 1]·r[n], with r = |x|/0.8. */
    @Test
    void anAmplifiersMemoryReachesAcrossRuns() throws IOException {
        impair("--bandwidth 1M --pa src/test/resources/golden/amplifier-v1.json")
                .done();
        Samples expected = new Samples(COUNT);
        for (int n = 0; n < COUNT; n++) {
            float r = (float) Math.sqrt(signal.power(n)) / 0.8f;
            expected.re[n] = signal.re[n] * (1 - 0.2f * r * r) - (n == 0 ? 0 : 0.1f * r * signal.im[n - 1]);
            expected.im[n] = signal.im[n] * (1 - 0.2f * r * r) + (n == 0 ? 0 : 0.1f * r * signal.re[n - 1]);
        }
        Fixtures.assertClose(expected, output(), COUNT, 1e-6f);
    }

    @Test
    void tapsAreOneOverTheBandwidthApart() throws IOException {
        impair("--bandwidth 2M --channel " + Files.writeString(folder.resolve("taps.csv"), "3,0\n-4,0\n"))
                .done();
        Samples expected = Signals.scaled(signal, 0.6);
        Arithmetic.addScaled(signal, 0, -0.8f, expected, 4, COUNT - 4);
        Fixtures.assertClose(expected, output(), COUNT, 1e-6f);
    }

    /** At this rate all of EPA lies within a twentieth of a sample. */
    @Test
    void aChannelBetweenSamplesAddsNoDelay() throws IOException {
        signal.clear(1, COUNT - 1);
        impair("--channel epa:fading=off --rate 100k").done();
        assertEquals(COUNT, output().capacity());
        assertEquals(Signals.peakAmplitude(output()), Math.sqrt(output().power(0)), 1e-9);
    }

    @Test
    void aFastClockShortensTheRecordingAndMovesItsCarrier() throws IOException {
        Fixtures.tone(COUNT, 0, 0.5).copyTo(0, signal, 0, COUNT);
        assertEquals(
                COUNT - 10,
                impair("--ppm 100 --frequency 1G").done().get("samples").asInt());
        Samples y = output();
        double turnRad = Math.atan2(y.im[5001], y.re[5001]) - Math.atan2(y.im[5000], y.re[5000]);
        assertEquals(Math.sin(2 * Math.PI * 100e3 / 8e6), Math.sin(turnRad), 1e-4);
    }

    @Test
    void realWifiStillDecodesUntilTheNoiseIsTooMuch() throws IOException {
        Path capture = Captures.file("cable-24mbps.cs16");
        int sent = goodFrames(capture);
        String command = "impair {} --rate 20M -o {} --bandwidth 16.6M --channel epa --ppm 10 --impairments cheap"
                + " --pa rapp --backoff 9 --json --snr {}";
        Run.of(command, capture, folder.resolve("good"), 35).done();
        Run.of(command, capture, folder.resolve("poor"), 0).done();
        assertTrue(sent > 5);
        assertEquals(sent, goodFrames(folder.resolve("good")));
        assertTrue(goodFrames(folder.resolve("poor")) < sent / 4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--ibo 3 | add --pa",
                "--snr 3,4 | one SNR",
                "--noise x.cf32 | --snr 20",
                "--bandwidth 9M | up to all 8 MHz",
                "--ppm 400 --frequency 20G | lower --ppm",
                "--pa rapp --backoff 1e-9 | cannot drive"
            })
    void badInputIsRefusedAndNothingIsWritten(String options, String cause) throws IOException {
        impair(options).assertFails(2, cause);
        assertFalse(Files.exists(folder.resolve("out.cf32")));
    }

    @Test
    void aValueThatIsNoNumberIsRefused() throws IOException {
        signal.re[COUNT - 1] = Float.NaN;
        impair("--channel etu").assertFails(2, "not numbers");
    }

    private static int goodFrames(Path recording) throws IOException {
        return Run.of("wifi {} --rate 20M --json", recording)
                .done()
                .get("frames_ok")
                .asInt();
    }

    private Run impair(String options) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * COUNT).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < COUNT; n++) {
            bytes.putFloat(signal.re[n]).putFloat(signal.im[n]);
        }
        Path in = Files.write(folder.resolve("in.cf32"), bytes.array());
        return Run.of("impair {} -o {} --rate 8M --json " + options, in, folder.resolve("out.cf32"));
    }

    private Samples output() throws IOException {
        try (Recording recording = Recording.open(folder.resolve("out.cf32"), ReadOptions.NONE)) {
            return recording.load(COUNT);
        }
    }

    private double errorDbfs(Samples expected) throws IOException {
        Samples error = output();
        Arithmetic.addScaled(expected, 0, -1, error, 0, COUNT);
        return Signals.powerDbfs(error);
    }
}
