package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code pa} commands on captures that are short, have a gap, or lie off the centre. */
@Tag("on-17")
class PaAlignmentTest {
    private static final Path SAVED = Path.of("src/test/resources/saved");

    /** Amplifies a drive at 8 times its rate with Rapp's curve, and prints the ACLR of a channel 1 MHz wide. */
    private static final String JUDGE = """
            import numpy as np
            for name in ('x.cf32', 'drive.cf32'):
                x = np.fromfile(name, np.complex64)
                n = len(x)
                wide = np.zeros(8 * n, complex)
                wide[:n // 2], wide[-n // 2:] = np.split(np.fft.fft(x), 2)
                u = 8 * np.fft.ifft(wide)
                power = abs(np.fft.fft(u / (1 + abs(u / %s) ** 4) ** 0.25)) ** 2
                mhz = np.fft.fftfreq(8 * n, 1 / 64) - %s
                band = lambda centre: power[abs(mhz - centre) <= 0.5].sum()
                print(10 * np.log10(band(0) / max(band(-1.1), band(1.1))))
            """;

    @TempDir
    Path folder;

    private static Run fit(String name, String rate) {
        return Run.of(
                "pa fit --json --input {} --output {} --rate {}",
                SAVED.resolve(name + "-in.cf32"),
                SAVED.resolve(name + "-out.cf32"),
                rate);
    }

    @Test
    void aShortOversampledCaptureHasNoDrift() throws IOException {
        JsonNode result = fit("short", "491.52M").done();
        assertEquals(0, result.get("clock_ppm").asDouble());
        assertEquals(0, result.get("cfo_hz").asDouble());
        assertEquals(1, result.get("max_drive").asDouble(), 0.001);
        assertTrue(result.get("nmse_db").asDouble() <= -49, result.toString());
    }

    @Test
    @Tag("slow")
    void aLostSampleIsWarnedOf() throws IOException {
        Run run = fit("slip", "80M");
        assertTrue(run.err().matches("(?s).*a gap near sample (149|150)\\d\\d, with 1 sample missing.*"), run.err());
        assertEquals(0, run.done().get("clock_ppm").asDouble());
        assertEquals(1, run.done().get("gaps").asInt());
        assertTrue(run.done().get("nmse_db").asDouble() <= -50, run.out());
    }

    /** The strongest drive has peaks past full scale, which are cancelled. At 2.5 MHz a neighbour passes the sampled band's edge. */
    @ParameterizedTest
    @CsvSource({"0, 0.5", "1, 0.5", "-1.5, 0.5", "2.5, 0.5", "1.5, 0.7"})
    @Tag("slow")
    void aCarrierOffTheCentreIsScoredAsNumPyScoresIt(double offsetMhz, double saturation) throws Exception {
        Python.require(folder, "numpy");
        JsonNode result = predistort(
                        shifted(offsetMhz, saturation / 0.5), "rapp:p=2,sat=" + saturation, " --bandwidth 1M")
                .done();
        String[] judged =
                Python.run(folder, JUDGE.formatted(saturation, offsetMhz)).split("\n", -1);

        assertEquals(1e6 * offsetMhz, result.get("channel_offset_hz").asDouble(), 1e4);
        assertEquals(Double.parseDouble(judged[0]), result.get("aclr_before_db").asDouble(), 0.3);
        assertEquals(Double.parseDouble(judged[1]), result.get("aclr_after_db").asDouble(), 1);
    }

    /** A pulse at the centre would put the cancelled peaks into a neighbour. */
    @Test
    void predistortionGainsAsMuchOffTheCentre() throws IOException {
        double centredDb = predistort(shifted(0, 1.4), "rapp:p=2,sat=0.7", "")
                .done()
                .get("aclr_after_db")
                .asDouble();
        assertEquals(
                centredDb,
                predistort(shifted(1.1, 1.4), "rapp:p=2,sat=0.7", "")
                        .done()
                        .get("aclr_after_db")
                        .asDouble(),
                1);
    }

    @Test
    void aChannelThatMissesTheSignalIsRefused() throws IOException {
        predistort(shifted(1, 1), "rapp", " --channel-offset 0").assertFails(2, "more power beside the channel");
        predistort(shifted(3, 1), "rapp", "").assertFails(2, "convert --shift");
    }

    @Test
    @Tag("slow")
    void aModelWithMemoryHoldsOnlyWhereItsStimulusLay() throws IOException {
        Path input = shifted(1, 1);
        Path output = RawFiles.write(
                folder.resolve("y.cf32"), Signals.through(RawFiles.read(input), new RappAmplifier(0.6, 2)::amplify));
        Path model = folder.resolve("model.json");
        Run.of("pa fit --json --model mp:order=5,memory=2 --rate 8M --input {} --output {} -o {}", input, output, model)
                .done();
        assertEquals(
                "modelled", predistort(input, model, "").done().get("basis").asText());
        assertEquals(
                "extrapolated",
                predistort(shifted(0, 1), model, "").done().get("basis").asText());
    }

    private Run predistort(Path input, Object model, String options) {
        return Run.of(
                "pa predistort --json --force --rate 8M --pa {} --input {} -o {}" + options,
                model,
                input,
                folder.resolve("drive.cf32"));
    }

    /** A loop 1 MHz wide at 8 MS/s. Its shift is a whole number of cycles, so it stays a loop. */
    private Path shifted(double offsetMhz, double gain) throws IOException {
        Path file = folder.resolve("x.cf32");
        Run.of("generate --json --force --samples 32000 --bandwidth 1M --level -14 -o {}", file)
                .done();
        Samples x = Signals.scaled(RawFiles.read(file), gain);
        new Mixer().mix(x, 0, x.capacity(), 0, 2 * Math.PI * offsetMhz / 8);
        return RawFiles.write(file, x);
    }
}
