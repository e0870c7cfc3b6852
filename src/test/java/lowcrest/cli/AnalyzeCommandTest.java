package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.Recordings;
import lowcrest.report.Browser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class AnalyzeCommandTest {
    private static final Path REAL = ConvertCommandTest.REAL;
    private static final Path WIFI = REAL.resolveSibling("wifi");

    /** Band-limited noise through a soft limiter, with DC; and its figures by NumPy and SciPy. */
    private static final String SCIPY = """
            import json, numpy as np
            from scipy import signal
            n = np.random.default_rng(1).standard_normal((2, 200_000))
            x = signal.lfilter(signal.firwin(301, 0.2, window=("kaiser", 9)), 1, n[0] + 1j * n[1])[400:]
            x = (x / np.sqrt(1 + abs(x) ** 2) + 0.25 - 0.1j).astype("c8")
            x.tofile("x.cf32")
            dc = x.mean(dtype=complex)
            x = x - dc
            window = np.sin(np.pi * (np.arange(1024) + 0.5) / 1024) ** 2
            f, psd = map(np.fft.fftshift, signal.welch(x, 10e6, window, detrend=False, return_onesided=False))
            edges, below = np.append(f, -f[0]) - (f[1] - f[0]) / 2, np.append(0, np.cumsum(psd))
            band = lambda centre: np.diff(np.interp([centre - 1.1e6, centre + 1.1e6], edges, below))[0]
            db, p = lambda v: 10 * np.log10(v), abs(x) ** 2
            print(json.dumps({
                "close": {"power_dbfs": db(p.mean()), "papr_db": db(p.max() / p.mean()), "dc_dbfs": db(abs(dc) ** 2),
                          "aclr_lower_db": db(band(0) / band(-2.5e6)), "aclr_upper_db": db(band(0) / band(2.5e6))},
                "occupied": np.diff(np.interp([0.005, 0.995], below / below[-1], edges))[0],
                "ccdf": db(np.quantile(p, 0.999) / p.mean()), "psd": list(db(psd))}, default=float))
            """;

    @TempDir
    Path folder;

    private static Run analyze(Path file, String options, Object... values) {
        return Run.of(
                ("analyze {} --json " + options).strip(),
                Stream.concat(Stream.of(file), Stream.of(values)).toArray());
    }

    private static JsonNode expected(Path data, String name) throws IOException {
        Fixtures.require(Files.isDirectory(data), data.toString());
        return new ObjectMapper()
                .readTree(data.resolve("expected.json").toFile())
                .get(name);
    }

    @ParameterizedTest
    @CsvSource({
        "rtlsdr_868.625M_2M4_issue48.cu8, '', bursts",
        "modes1.bin, --format cu8 --rate 2M --frequency 1090M, bursts",
        "f1815.3_s19.2_bw20_0.08s_hackrf-1.bin, --format cs8, continuous",
        "20171127T104156Z_77500_F1JEK_iq.wav, '', bursts",
        "vdl2_model_16b_1050kHz.wav, '', bursts",
        "sigmf_logo.sigmf-meta, '', bursts"
    })
    void otherPeoplesRecordingsMeasureAsPublished(String name, String options, String activity) throws IOException {
        JsonNode expected = expected(REAL, name);
        JsonNode result = analyze(REAL.resolve(name), options).done();
        for (String key : List.of("samples", "sample_rate_hz", "frequency_hz", "power_dbfs", "papr_db")) {
            assertEquals(expected.get(key).asDouble(-1), result.get(key).asDouble(-1), 0.05, key);
        }
        assertEquals(activity, result.get("activity").asText());
    }

    /** Some of these frames are only 12 samples apart. */
    @ParameterizedTest
    @ValueSource(
            strings = {"cable-6mbps", "cable-9mbps", "cable-18mbps", "cable-24mbps", "cable-48mbps", "air-dc-offset-2"})
    void eachWifiFrameIsOneBurst(String name) throws IOException {
        JsonNode frames = expected(WIFI, name + ".cs16").get("frames");
        JsonNode bursts =
                analyze(WIFI.resolve(name + ".cs16"), "--rate 20M").done().get("bursts");
        assertEquals(frames.size(), bursts.size());
        for (int n = 0; n < frames.size(); n++) {
            JsonNode frame = frames.get(n);
            double symbols = Math.ceil((22 + 8 * frame.get("length").asInt())
                    / (4.0 * frame.get("rate_mbps").asInt()));
            assertEquals(
                    frame.get("sample").asDouble(), bursts.get(n).get("sample").asDouble(), 8);
            assertEquals(400 + 80 * symbols, bursts.get(n).get("samples").asDouble(), 40);
        }
    }

    @Test
    void figuresAgreeWithScipy() throws Exception {
        Python.require(folder, "scipy");
        JsonNode truth = new ObjectMapper().readTree(Python.run(folder, SCIPY));
        Path csv = folder.resolve("spectrum.csv");
        JsonNode result = analyze(
                        folder.resolve("x.cf32"),
                        "--rate 10M --remove-dc --fft 1024 --bandwidth 2.2M --spacing 2.5M --spectrum-csv {}",
                        csv)
                .done();
        for (Map.Entry<String, JsonNode> figure : truth.get("close").properties()) {
            assertEquals(
                    figure.getValue().asDouble(), result.get(figure.getKey()).asDouble(), 0.001, figure.getKey());
        }
        assertEquals(
                truth.get("occupied").asDouble(),
                result.get("occupied_bandwidth_hz").asDouble(),
                10);
        assertEquals(truth.get("ccdf").asDouble(), result.at("/ccdf_db/1e-3").asDouble(), 0.02);
        List<String> lines = Files.readAllLines(csv);
        for (int bin = 0; bin < 1024; bin++) {
            assertEquals(
                    truth.get("psd").get(bin).asDouble(),
                    Double.parseDouble(lines.get(bin + 1).split(",", -1)[1]),
                    0.01);
        }
    }

    @Test
    @Tag("slow")
    void whatSendWritesMeasuresAsSendSaidAndMakesAPage() throws IOException {
        Path sent = folder.resolve("sent");
        JsonNode said = Run.of(
                        "send {} --radio {} --json", Files.write(folder.resolve("in"), Fixtures.bytes(5000, 1)), sent)
                .done();
        Path page = folder.resolve("page.html");
        JsonNode result = analyze(sent, "--report {} --csv {}", page, folder.resolve("bursts.csv"))
                .done();
        assertEquals("profile", result.get("bandwidth_from").asText());
        assertEquals(said.get("aclr_db").asDouble(), result.get("aclr_db").asDouble(), 0.3);
        assertEquals(
                -said.get("backoff_db").asDouble(),
                result.get("burst_power_dbfs").asDouble(),
                0.02);
        assertTrue(Files.readAllLines(folder.resolve("bursts.csv")).get(1).startsWith("1,4096,"));

        JsonNode wide = analyze(sent, "--bandwidth 3M").done();
        assertTrue(wide.get("aclr_db").isNull());
        assertTrue(wide.get("aclr_reason").asText().contains("they need 9.6 MS/s"));
        try (Browser browser = new Browser()) {
            browser.assertOpensCleanly(page, 4);
        }
    }

    /** In a JVM with no vector module, so this also compares the twins. */
    @Test
    void aPipeGivesWhatItsFileGives() throws Exception {
        Fixtures.requireVectors();
        Path file = Path.of("captures/simulated-etu.sigmf-data");
        JsonNode direct = analyze(file, "").done();
        try (Child child =
                new Child(folder, Run.java("-Xmx96m", "analyze - --format cs8 --rate 8M --json"), Map.of())) {
            try (OutputStream in = child.process.getOutputStream()) {
                Files.copy(file, in);
            }
            JsonNode piped = child.await().done();
            for (String key :
                    List.of("samples", "papr_db", "dc_dbfs", "burst_count", "burst_samples", "burst_power_dbfs")) {
                assertEquals(direct.get(key).asDouble(), piped.get(key).asDouble(), 1e-3, key);
            }
        }
    }

    @Test
    void silenceAndInvalidSamplesAreNamed() throws IOException {
        Samples x = new Samples(5000);
        Path file = Recordings.write(folder.resolve("x.cf32"), x);
        JsonNode silent = analyze(file, "--rate 1M --report {}", folder.resolve("silent.html"))
                .done();
        assertEquals("silent", silent.get("activity").asText());
        assertEquals(0, silent.get("burst_count").asInt(-1));
        assertTrue(silent.get("papr_db").isNull() && silent.get("aclr_db").isNull());

        byte[] bytes = Files.readAllBytes(file);
        bytes[8 * 42 + 2] = (byte) 0xc0;
        bytes[8 * 42 + 3] = 0x7f;
        Run run = analyze(Files.write(file, bytes), "--rate 1M");
        assertEquals(1, run.done().get("nan_samples").asInt());
        assertTrue(run.err().contains("the first at sample 42"), run.err());
    }

    @ParameterizedTest
    @CsvSource({
        "1000, '', does not say its sample rate",
        "0, --rate 1M, no samples",
        "1000, --rate 1M --fft 1000, power of two",
        "1000, --rate 1M --gap 5, a bare time is in seconds",
        "1000, --rate 1M --threshold inf, --threshold must be",
        "1000, --rate 1M --list 1M, --list must be",
        "1000, --rate 1M --bandwidth 0, must be positive",
        "1000, --rate 1M --bandwidth 100k --spacing 50k, overlap"
    })
    void badInputIsNamedAndLeavesNothing(int bytes, String options, String cause) throws IOException {
        Path csv = folder.resolve("bursts.csv");
        analyze(Files.write(folder.resolve("x.cs8"), new byte[bytes]), "--csv {} " + options, csv)
                .assertFails(2, cause);
        assertFalse(Files.exists(csv));
    }
}
