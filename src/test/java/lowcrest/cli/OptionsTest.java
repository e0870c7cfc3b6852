package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Quantities;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
    @TempDir
    Path folder;

    private static Profile profile(String name) throws IOException {
        return ProfileOptions.resolve(Values.of(ProfileOptions.ALL, Map.of("profile", name)));
    }

    private Run per(String toml, String options) throws IOException {
        return Run.of("per --json --frames 2 --config {}" + options, Files.writeString(folder.resolve("c.toml"), toml));
    }

    @Test
    void quantitiesReadAsPeopleTypeThem() {
        assertEquals(
                List.of(8e6, 8e6, 915e6, 2.4e9, 250e3, 8e6),
                Stream.of("8M", "8e6", "915MHz", "2.4 GHz", "250k", "8MS/s")
                        .map(Quantities::hertz)
                        .toList());
        assertEquals(
                List.of(0.01, 30.0, 0.5),
                Stream.of("10ms", "30s", ".5").map(Quantities::seconds).toList());
        assertEquals(
                List.of(0.25, 0.3, 0.3),
                Stream.of("1/4", "30%", "0.3").map(Quantities::fraction).toList());
        assertArrayEquals(new double[] {-1, -0.9, -0.8, 3, 4, 9}, Quantities.decibelRange("-1:0.1:-0.8,3:4,9dB"));
        for (String bad : List.of("", "1:0:2", "5:1:0", "0:1e-9:1", "NaN", "1:2:3:4")) {
            assertThrows(BadInput.class, () -> Quantities.decibelRange(bad), bad);
        }
    }

    @Test
    void aVersionOneConfigStillWorksAndOptionsWin() throws IOException {
        String golden = Files.readString(Path.of("src/test/resources/golden/config-v1.toml"));
        JsonNode plain = per(golden, "").done();
        assertEquals("sc-fde 16qam conv-3/4", plain.get("mode").asText());
        assertEquals(List.of("20.0", "30.0"), plain.findValuesAsText("snr_db"));
        JsonNode overridden = per("\uFEFF" + golden.replace("\n", "\r\n"), " --waveform wht --peak-snr 25")
                .done();
        assertEquals("wht 16qam conv-3/4", overridden.get("mode").asText());
        assertEquals("peak-snr", overridden.get("snr_axis").asText());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wavefrom = 'wht' | did you mean waveform",
                "version = 2 | version 1",
                "rate = 8M | in quotes",
                "[link] | top level",
                "doppler = 'fast' | c.toml",
                "channel = '${user.home}' | ${user.home}"
            })
    void badConfigsAreNamed(String toml, String cause) throws IOException {
        per(toml, "").assertFails(2, cause);
    }

    @Test
    void theShippedDefaultIsTheBuiltInOneAndEveryProfileIsListed() throws IOException {

        assertEquals(Profile.DEFAULT, profile("default"));
        try (Stream<Path> files = Files.list(Path.of("configs"))) {
            for (Path file : files.toList()) {
                assertTrue(profile(file.getFileName().toString().replace(".toml", ""))
                                .bandwidthHz()
                        > 0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"link", "send", "receive", "per", "bench", "devices", "record", "play"})
    void everyCommandHasHelpWithExamples(String command) {
        Run run = Run.of(command + " --help");
        assertEquals(0, run.exit());
        assertTrue(run.out().contains("  lowcrest " + command), run.out());
    }

    @Test
    void perOnAwpmPlansFromFeedbackAndWritesItsTable() throws IOException {
        Path csv = folder.resolve("per.csv");
        JsonNode points = Run.of("per --waveform awpm --channel etu --snr -10,30 --frames 10 --json --csv {}", csv)
                .done()
                .get("points");
        assertEquals(List.of("1.0", "0.0"), points.findValuesAsText("per"));
        assertEquals(
                "waveform,modulation,snr_db,frames,lost,per,per_low,per_high,goodput_bps,backoff_db,snr_axis",
                Files.readAllLines(csv).get(0));
    }

    @Test
    void aSweepOverPeakSnrGivesItsBackOffAndNamesItsAxis() throws IOException {
        Path csv = folder.resolve("per.csv");
        String text = Run.of("per --pa rapp --backoff 7 --peak-snr 20 --frames 2 --frame-bytes 50 --csv {}", csv)
                .out();
        assertTrue(text.matches("(?s).*back-off, dB\\R.* 7\\.0\\R"), text);
        List<String> row = List.of(Files.readAllLines(csv).get(1).split(",", -1));
        assertEquals(7, Double.parseDouble(row.get(9)), 0.05);
        assertEquals("peak-snr", row.get(10));
    }

    /** Speeds are not judged here; but a chain that lost its frames would report too few bits for its samples. */
    @Test
    @Tag("on-17")
    @Tag("wall-clock")
    void benchCountsOnlyFramesThatArrive() throws IOException {
        JsonNode result = Run.of("bench --round 10ms --json").done();
        for (String chain : List.of(
                "node", "lowcrest_qpsk_none", "lowcrest_qpsk_conv", "lowcrest_16qam_none", "lowcrest_16qam_conv")) {
            ToDoubleFunction<String> bitsPerSample =
                    side -> result.get(chain + side + "_mbps").asDouble()
                            / result.get(chain + side + "_msps").asDouble();
            assertEquals(0.95, bitsPerSample.applyAsDouble("_rx") / bitsPerSample.applyAsDouble("_tx"), 0.08, chain);
        }
        assertEquals(4e-4, result.get("lowcrest_viterbi_ber").asDouble(), 2e-4);
    }
}
