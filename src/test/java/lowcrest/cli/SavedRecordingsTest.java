package lowcrest.cli;

import static lowcrest.recording.Recordings.SAVED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings as instruments and other programs save them, through the commands. */
@Tag("on-17")
class SavedRecordingsTest {
    private static final Path BENCH = SAVED.resolve("bench.toml");

    @TempDir
    Path folder;

    private Run convert(Path from, String to, String options, Object... values) {
        List<String> words = new ArrayList<>(Run.words("convert {} -o {} --json", from, folder.resolve(to)));
        words.addAll(options.isEmpty() ? List.of() : Run.words(options, values));
        return Run.of(words);
    }

    private static void assertStated(double rateHz, double centreHz, JsonNode result) {
        assertEquals(rateHz, result.path("sample_rate_hz").asDouble());
        assertEquals(centreHz, result.path("frequency_hz").asDouble());
    }

    private static void assertIsTheTone(Samples samples) {
        double[] powers = IntStream.range(0, samples.capacity())
                .mapToDouble(n -> samples.re[n] * samples.re[n] + samples.im[n] * samples.im[n])
                .toArray();
        double mean = Arrays.stream(powers).average().orElseThrow();
        assertEquals(8000, powers.length);
        assertEquals(-12.04, 10 * Math.log10(mean), 0.005);
        assertEquals(0.32, 10 * Math.log10(Arrays.stream(powers).max().orElseThrow() / mean), 0.005);
        assertEquals(0.588, samples.im[1] / 0.25, 0.01, "it turns a tenth of a cycle forward in a sample");
    }

    @ParameterizedTest
    @CsvSource({
        "tone16.sdriq, 2e6, 433.92e6",
        "tone24.sdriq, 2e6, 433.92e6",
        "angel.sigmf-meta, 2e6, 433.92e6",
        "name-f4.339200e+08-s2.000000e+06-t20240131120000.cfile, 2e6, 433.92e6",
        "sigdigger_20240131_120000Z_2000000_433920000_float32_iq.raw, 2e6, 433.92e6",
        "BBD_0001.C16, 500e3, 433.92e6",
        "HDSDR_20240131_120000Z_5800000kHz_RF.wav, 2e6, 5.8e9",
        "tone.blue, 2e6, 0",
        "tone.wv, 2e6, 0",
        "tone.iq.tar, 2e6, 0",
        "grmeta.dat, 2e6, 0"
    })
    void eachOpensWithNoOptionAndNoConfigRelabelsIt(String name, double rateHz, double centreHz) throws IOException {
        JsonNode result =
                convert(SAVED.resolve(name), "copy", "--datatype cs32").done();
        assertStated(rateHz, centreHz, result);
        assertEquals(0, result.get("warnings").size(), result.toString());
        assertIsTheTone(Recordings.read(folder.resolve("copy")).samples());
        assertStated(
                rateHz,
                centreHz == 0 ? 2.4e9 : centreHz,
                Run.of("analyze {} --json --config {}", SAVED.resolve(name), BENCH)
                        .done());
    }

    @ParameterizedTest
    @CsvSource({
        "tone16.sdriq, cs16",
        "tone24.sdriq, cs32",
        "tone.blue, cs16",
        "tone.wv, cs16",
        "tone.iq.tar, cf32",
        "grmeta.dat, cf32"
    })
    void noNameOrFormatMakesSamplesOfAHeader(String name, String type) throws IOException {
        Path disguised = Files.copy(SAVED.resolve(name), folder.resolve("capture.cu8"));
        assertIsTheTone(Recordings.read(disguised).samples());
        assertIsTheTone(Recordings.read(disguised, Recordings.options(type, "")).samples());
        convert(disguised, "x", "--format cs8").assertFails(2, "leave out --format");
        convert(disguised, "x", "--format text").assertFails(2, "leave out --format");
    }

    @ParameterizedTest
    @CsvSource({"npy_time_volt.npy, single real channel", "vsa_spectrum.mat, a spectrum", "quiet.cf32, --gain 91"})
    void whatWouldBeWrongIsRefusedByCause(String name, String cause) {
        convert(SAVED.resolve(name), "q.cs8", "").assertFails(2, cause);
        assertFalse(Files.exists(folder.resolve("q.cs8")));
    }

    @Test
    void aHeaderBeatsAConfigAndATypedOptionBeatsBoth() throws IOException {
        Path vsa = SAVED.resolve("vsa.mat");
        assertStated(10e6, 915e6, convert(vsa, "a", "--config {}", BENCH).done());
        assertStated(
                5e6, 915e6, convert(vsa, "b", "--config {} --rate 5M", BENCH).done());
        assertStated(
                10e6,
                1e9,
                convert(vsa, "c", "--config {} --frequency 1G", BENCH).done());
        assertStated(
                8e6,
                2.4e9,
                convert(SAVED.resolve("quiet.cf32"), "d", "--config {}", BENCH).done());
        assertStated(
                10e6,
                915e6,
                Run.of("impair {} -o {} --json --config {}", vsa, folder.resolve("e"), BENCH)
                        .done());
    }

    @Test
    void aConfigsFormatIsOnlyForFilesThatDoNotSay() throws IOException {
        Path config = Files.writeString(folder.resolve("c.toml"), "format = \"cs8\"");
        Path bare = Files.write(folder.resolve("a.bin"), new byte[8]);
        assertEquals(
                "cs8",
                convert(bare, "a", "--config {}", config).done().get("datatype").asText());
        for (String name : List.of("angel", "quiet.cf32", "tone.wv")) {
            JsonNode result = convert(SAVED.resolve(name), "b", "--force --config {}", config)
                    .done();
            assertNotEquals("cs8", result.get("datatype").asText());
        }
    }

    @Test
    void receiveTakesARecordingsOwnRateAndProfileOverAConfigs() throws IOException {
        Path config =
                Files.writeString(folder.resolve("c.toml"), "rate = \"8M\"\nradio-rate = \"8M\"\nsubcarriers = 128");
        Path air = folder.resolve("air");
        Run.of("send captures/message.txt --rate 2M --radio {} --json", air).done();
        Run.of("receive --radio {} -o {} --config {} --json", air, folder.resolve("out"), config)
                .done();
        assertEquals(-1, Files.mismatch(Path.of("captures/message.txt"), folder.resolve("out")));
    }

    /** Rounding leaves a tone of amplitude a counts about 10·log₁₀(6a²) dB above its error. */
    @ParameterizedTest
    @CsvSource({
        "q.cs8, 0.3, 2, --gain",
        "q.cu8, 0.3, 2, --gain",
        "q.cs8, 1.5, 2, --gain",
        "q.wv, 0.003, 2, --gain",
        "q.cs8, 4, 0, precision",
        "q.cs8, 20, 0, ''",
        "q.cs16, 0.3, 0, ''",
        "q.cs8, 0, 0, ''"
    })
    void roundingMayNotDestroyASignal(String name, double counts, int exit, String said) throws IOException {
        Path tone = Recordings.write(folder.resolve("in.cf32"), Fixtures.tone(1000, 0.0123, counts / 128));
        Run run = convert(tone, name, name.endsWith("wv") ? "--rate 1M" : "");
        assertEquals(exit, run.exit(), run.err());
        assertTrue(said.isEmpty() ? run.err().isEmpty() : run.err().contains(said), run.err());
    }

    @Test
    void theAdvisedGainFitsAndQuietIntegersConvertFreely() throws IOException {
        assertEquals(
                0,
                convert(SAVED.resolve("quiet.cf32"), "q.cs8", "--gain 91")
                        .done()
                        .get("clipped_samples")
                        .asInt());
        Path faint = Files.write(folder.resolve("faint.cs8"), new byte[] {0, 1, -1, 0, 1, 1, 0, -1});
        assertEquals("", convert(faint, "faint.cu8", "").err());
        assertEquals("", convert(folder.resolve("faint.cu8"), "back.cs8", "").err());
    }

    @Test
    void aPortaPackGetsItsSettings() throws IOException {
        assertEquals("", convert(SAVED.resolve("tone16.sdriq"), "a.C16", "").err());
        assertEquals(
                "center_frequency=433920000\r\nsample_rate=2000000\r\n", Files.readString(folder.resolve("a.TXT")));
        assertEquals(-1, Files.mismatch(SAVED.resolve("BBD_0001.C16"), folder.resolve("a.C16")));
        assertTrue(convert(SAVED.resolve("tone.wv"), "b.C16", "").err().contains("give --frequency"));
        convert(SAVED.resolve("quiet.cf32"), "c.C16", "").assertFails(2, "needs a sample rate");
    }

    @Test
    void bytesBecomeAWavOfSixteenBits() throws IOException {
        Path bytes = Files.write(folder.resolve("a.cs8"), new byte[] {1, 2});
        assertEquals(
                "cs16",
                convert(bytes, "a.wav", "--rate 1M")
                        .done()
                        .get("output_datatype")
                        .asText());
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.sdriq", "a.iq.tar", "a.tiq", "a.blue", "a.h5", "a.TDMS", "a.flac"})
    void anEndingThatIsNotWrittenIsRefused(String name) {
        convert(SAVED.resolve("tone.wv"), name, "").assertFails(2, "does not write");
    }
}
