package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class ConvertCommandTest {
    static final Path REAL = Path.of("../shared/data/recordings").toAbsolutePath();

    private static final Samples SIGNAL = Fixtures.noise(20_000, 1);

    @TempDir
    Path folder;

    private Path input;

    @BeforeEach
    void writeInput() throws IOException {
        input = Recordings.write(folder.resolve("in.cf32"), SIGNAL);
    }

    private Run convert(Path from, String to, String options) {
        return Run.of(("convert {} -o {} --json " + options).strip(), from, folder.resolve(to));
    }

    @ParameterizedTest
    @CsvSource({
        "rtlsdr_868.625M_2M4_issue48.cu8, '', name",
        "modes1.bin, --format cu8 --rate 2M --frequency 1090M, option",
        "f1815.3_s19.2_bw20_0.08s_hackrf-1.bin, --format cs8, name",
        "20171127T104156Z_77500_F1JEK_iq.wav, '', header",
        "vdl2_model_16b_1050kHz.wav, '', header",
        "sigmf_logo.sigmf-meta, '', header"
    })
    void otherPeoplesRecordingsReadAsPublished(String name, String options, String rateFrom) throws IOException {
        Fixtures.require(Files.isDirectory(REAL), REAL.toString());
        JsonNode expected = new ObjectMapper()
                .readTree(REAL.resolve("expected.json").toFile())
                .get(name);
        JsonNode result = convert(REAL.resolve(name), "out", options).done();
        for (String key : List.of("samples", "sample_rate_hz", "frequency_hz")) {
            assertEquals(expected.get(key).asDouble(-1), result.get(key).asDouble(-1), key);
        }
        assertEquals(expected.get("format"), result.get("format"));
        assertEquals(rateFrom, result.get("sample_rate_from").asText());
        assertEquals("[]", result.get("warnings").toString());
        Samples x = Recordings.read(folder.resolve("out")).samples();
        var power = IntStream.range(0, x.capacity()).mapToDouble(x::power).summaryStatistics();
        assertEquals(expected.get("power_dbfs").asDouble(), Decibels.ofPower(power.getAverage()), 0.05);
        assertEquals(expected.get("papr_db").asDouble(), Decibels.ofPower(power.getMax() / power.getAverage()), 0.01);
    }

    @ParameterizedTest
    @CsvSource({
        "out, true",
        "out.sigmf, true",
        "out.wav, true",
        "out.mat, true",
        "out_915M_250k.cf32, true",
        "out.cf64, false",
        "out.npy, false",
        "out.csv, false",
        "out.tsv, false"
    })
    void everyFormatKeepsTheSamplesAndSaysIfItLosesTheRest(String name, boolean keepsRate) throws IOException {
        Run run = convert(input, name, "--rate 250k --frequency 915M");
        assertEquals(SIGNAL.capacity(), run.done().get("samples").asInt());
        Recordings.Read read = Recordings.read(folder.resolve(name)).warning("");
        assertArrayEquals(SIGNAL.re, read.samples().re);
        assertArrayEquals(SIGNAL.im, read.samples().im);
        assertEquals(keepsRate ? 250e3 : 0, read.metadata().sampleRateHz().orElse(0));
        assertEquals(keepsRate ? 915e6 : 0, read.metadata().frequencyHz().orElse(0));
        assertEquals(
                !keepsRate,
                run.err().contains("the sample rate (250000 S/s), the frequency (915000000 Hz)"),
                run.err());
    }

    @ParameterizedTest
    @CsvSource({"cs8, a.wav", "cu8, a.wav", "cs16, a.wav", "cu8, a.sigmf", "cs16, a.csv", "cs8, a.cu8", "cu8, a.cs8"})
    void integersComeBackBitForBit(String type, String between) throws IOException {
        Path raw = Files.write(folder.resolve("in." + type), Fixtures.bytes(8000, 1));
        convert(raw, between, "--rate 1M").done();
        assertEquals(
                0,
                convert(folder.resolve(between), "out." + type, "")
                        .done()
                        .get("clipped_samples")
                        .asInt());
        assertEquals(-1, Files.mismatch(raw, folder.resolve("out." + type)));
    }

    @Test
    void clipsAreCountedAndGainAvoidsThem() throws IOException {
        long beyond = IntStream.range(0, SIGNAL.capacity())
                .filter(n -> Math.max(Math.abs(SIGNAL.re[n]), Math.abs(SIGNAL.im[n])) > 1)
                .count();
        Run run = convert(input, "a.cs16", "");
        assertEquals(beyond, run.done().get("clipped_samples").asLong());
        assertTrue(run.err().contains("were clipped"), run.err());
        assertEquals(
                0,
                convert(input, "b.cs16", "--gain -20")
                        .done()
                        .get("clipped_samples")
                        .asLong());
        assertEquals(
                SIGNAL.re[5] / 10, Recordings.read(folder.resolve("b.cs16")).samples().re[5], 2e-5);
    }

    @ParameterizedTest
    @CsvSource({"--skip 1000 --samples 500", "--rate 1M --start 1ms --duration 500us"})
    void aCutTakesJustThoseSamples(String options) throws IOException {
        convert(input, "out.npy", options).done();
        assertArrayEquals(
                Arrays.copyOfRange(SIGNAL.re, 1000, 1500),
                Recordings.read(folder.resolve("out.npy")).samples().re);
    }

    @ParameterizedTest
    @CsvSource({
        "out, --resample 1M, --rate",
        "out, --skip 20000, no samples after",
        "out, --skip 1 --start 1, not both",
        "out, --samples 0, one sample",
        "out, --rate 1M --shift 600k, half the sample rate",
        "out, --rate 1M --resample 0, positive",
        "out, --format cs9, unknown format",
        "out, --select 1, one signal",
        "out.wav, '', needs a sample rate",
        "out.bin, '', how to store",
        "out.cs8, --datatype cs16, no name for cs16",
        "out.npy, --datatype cs16, cannot hold",
        "in.cf32, --force, also an input"
    })
    void whatCannotBeDoneIsRefusedAndLeavesNothing(String name, String options, String cause) throws IOException {
        convert(input, name, options).assertFails(2, cause);
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(input), files.toList());
        }
    }

    @Test
    void samplesFlowThroughPipes() throws Exception {
        convert(input, "in.wav", "--rate 1M").done();
        List<String> command = new ArrayList<>(List.of("sh", "-c", "cat in.wav | \"$@\" | cat >out", "sh"));
        command.addAll(Run.java("-Xmx32m", "convert - -o -"));
        Run run = Run.process(folder, command);
        assertTrue(run.err().contains("Wrote 20,000 samples to standard output"), run.err());
        assertEquals(-1, Files.mismatch(input, folder.resolve("out")));
    }
}
