package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class LinkCommandTest {
    @TempDir
    Path folder;

    private Path in;
    private Path out;

    @BeforeEach
    void writeInput() throws IOException {
        in = Files.write(folder.resolve("in file"), Fixtures.bytes(40_000, 1));
        out = folder.resolve("out <file>");
    }

    private JsonNode deliver(String options) throws IOException {
        JsonNode result =
                Run.of("link {} -o {} --force --json " + options, in, out).done();
        assertTrue(result.get("delivered").asBoolean());
        assertEquals(-1, Files.mismatch(in, out));
        return result;
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ofdm", "sc-fde", "wht", "awpm:alpha=-10,beta0=inf"})
    void eachWaveformCrossesEtu(String waveform) throws IOException {
        for (int seed = 1; seed <= 3; seed++) {
            JsonNode result = deliver("--channel etu --doppler 5 --ppm 40 --frequency 2.4GHz --snr 25 --waveform "
                    + waveform + " --seed " + seed);
            result.get("modes")
                    .fieldNames()
                    .forEachRemaining(mode -> assertTrue(waveform.startsWith(mode.split(" ", -1)[0])));
            assertEquals(
                    result.get("frames_sent").asInt(),
                    result.get("modes").valueStream().mapToInt(JsonNode::asInt).sum());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sc-fde:rolloff=0.2",
                "wavelet-ofdm",
                "wpm:basis=haar",
                "awpm:filters=real",
                "awpm:basis=db4,feedback=tree",
                "awpm --pa rapp --cfr block",
                "slm-wht --training-spacing 2",
                "slm-wht:u=12,permute=rows,oversample=1",
                "slm-wht-wei",
                "dwht",
                "gmc --pa rapp --aclr 40",
                "gmc:pulse=hann,step=1.2",
                "gmc:pulse=strong,loading=on --modulation qpsk",
                "ofdm:loading=on",
                "slm-dwht:u=8,limit=7 --pa rapp:p=inf --ibo 6"
            })
    @Tag("slow")
    void thePapersWaveformsCrossEtuAndReplay(String options) throws IOException {
        Path recording = folder.resolve("heard");
        JsonNode result = Run.of(
                        "link {} -o {} --json --record {} --channel etu --doppler 5 --ppm 40 --waveform " + options,
                        in,
                        out,
                        recording)
                .done();
        assertEquals(-1, Files.mismatch(in, out));
        result.get("modes")
                .fieldNames()
                .forEachRemaining(mode -> assertEquals(options.split("[: ]", -1)[0], mode.split(" ", -1)[0]));
        Path replayed = folder.resolve("replayed");
        Run.of("receive --json --radio {} -o {}", recording, replayed).done();
        assertEquals(-1, Files.mismatch(in, replayed));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--profile narrow",
                "--profile wide --channel eva",
                "--subcarriers 32",
                "--subcarriers 1024 --prefix 1/16",
                "--oversample 1 --rate 2M --impairments none",
                "--frame-bytes 64",
                "--waveform gmc --subcarriers 32 --training-spacing 2",
                "--waveform gmc --oversample 1 --rate 2M --impairments none",
                "--training-spacing 1 --channel etu --doppler 300",
                "--feedback-loss 30% --channel epa --doppler 5 --snr 15",
                "--feedback none"
            })
    void otherSettingsDeliver(String options) throws IOException {
        deliver(options);
    }

    @Test
    void loadingPaysOnASelectiveChannel() throws IOException {
        Files.write(in, Fixtures.bytes(300_000, 1));
        // Under nr, with its free rate and increments, uniform frames come within 5% of loaded ones.
        String air = " --channel etu --snr 12 --code ldpc-2/3";
        JsonNode loaded = deliver("--waveform gmc" + air);
        JsonNode uniform = deliver("--waveform gmc:loading=off" + air);

        assertEquals(0, uniform.get("frames_loaded").asInt());
        assertTrue(loaded.get("frames_loaded").asInt()
                > 0.8 * loaded.get("frames_sent").asInt());
        assertTrue(loaded.get("goodput_bps").asDouble()
                > 1.1 * uniform.get("goodput_bps").asDouble());
    }

    /** Only the second call, which repeats its codeword, can arrive alone at this SNR. The frames have nearly the same bytes. */
    @Test
    void aFileOfZerosArrivesByCombiningRepeats() throws IOException {
        Files.write(in, new byte[60_000]);
        JsonNode result = deliver("--waveform ofdm --modulation 16qam --code ldpc-5/6 --snr 11 --timeout 1");
        assertEquals(
                result.get("frames_ok").asInt() - 1,
                result.get("frames_combined").asInt());
        assertTrue(
                result.get("frames_sent").asInt() <= 2 * result.get("frames_ok").asInt() + 2, result.toString());
    }

    @Test
    void repeatsFillTheGapsOfAOneWayLink() throws IOException {
        JsonNode result = deliver("--feedback none --repeat 4 --snr 1.3");
        assertTrue(result.get("frames_lost").asInt() > 4, result.toString());
    }

    @Test
    void anEmptyFileArrives() throws IOException {
        Files.write(in, new byte[0]);
        assertEquals(0, deliver("--channel etu --pa rapp").get("bytes").asInt());
    }

    @Test
    void theSharedPapersArriveThroughTheAmplifier() throws IOException {
        Path papers = Path.of("../shared/papers");
        Fixtures.require(Files.isDirectory(papers), papers.toString());
        try (Stream<Path> files = Files.list(papers)) {
            for (Path paper : files.toList()) {
                in = paper;
                assertTrue(deliver("--channel etu --doppler 5 --pa rapp:p=2")
                                .get("aclr_db")
                                .asDouble()
                        >= 40);
            }
        }
    }

    @Test
    void goodputFollowsTheSnrAndNeverPassesTheModesRate() throws IOException {
        Files.write(in, Fixtures.bytes(400_000, 1));
        JsonNode high = deliver("--snr 30");
        JsonNode low = deliver("--snr 8");
        assertTrue(high.get("goodput_bps").asDouble() > 10e6, high.toString());
        // Shannon's limit at 8 dB is 5.7 Mbit/s.
        assertEquals(4.1e6, low.get("goodput_bps").asDouble(), 0.5e6);
        assertTrue(high.get("goodput_bps").asDouble() < 0.9 * (8 * 0.925) * 2e6, high.toString());
        assertTrue(low.get("aclr_db").asDouble() >= 50);
    }

    @Test
    void aLinkAdaptsAmongTheNamedWaveformsOnly() throws IOException {
        Files.write(in, Fixtures.bytes(100_000, 1));
        Set<String> used = new TreeSet<>();
        deliver("--snr 20 --waveform wht,gmc:pulse=weak,step=1.09,dwht")
                .get("modes")
                .fieldNames()
                .forEachRemaining(mode -> used.add(mode.substring(0, mode.indexOf(' '))));
        used.remove("wht");
        assertEquals(Set.of("gmc"), used);
    }

    @Test
    void theTreeIsolatesAFadeGivenAsTaps() throws IOException {
        Path taps = Files.writeString(
                folder.resolve("taps.csv"), "\uFEFFre;im\r\n1;0\r\n0;-0,95\r\n", StandardCharsets.UTF_16LE);
        List<Integer> leaves = deliver("--waveform awpm --channel " + taps)
                .get("leaves")
                .valueStream()
                .map(JsonNode::asInt)
                .toList();
        // 1 − 0.95j·e^(−jω) fades at a quarter of the bandwidth above the centre.
        assertEquals(64, leaves.get(0));
        assertTrue(leaves.contains(1));
    }

    @Test
    void aDeadChannelFailsAndLeavesNothing() throws IOException {
        Run run = Run.of("link {} -o {} --snr -30 --timeout 200ms --json", in, out);
        run.assertFails(1, "no frame");
        assertFalse(run.json().get("delivered").asBoolean());
        assertEquals(List.of("in file"), files());
    }

    @Test
    void anExistingOutputSurvivesUnlessAForcedRunSucceeds() throws IOException {
        Files.writeString(out, "precious");
        Run.of("link {} -o {}", in, out).assertFails(2, "--force");
        Run.of("link {} -o {} --force --snr -30 --timeout 50ms", in, out).assertFails(1, "not delivered");
        Run.of("link {} -o {} --force", in, in).assertFails(2, "also an input");
        Run.of("link {} -o {} --force --report {}", in, out, in).assertFails(2, "also an input");
        Run.of("link {} -o {} --force", in, folder).assertFails(2, "not an ordinary file");
        Path config = Files.writeString(folder.resolve("c.toml"), "snr = 30");
        Run.of("link {} -o {} --force --config {}", in, config, config).assertFails(2, "also an input");
        Run.of("link {} -o {}", in, folder.resolve("x".repeat(300))).assertFails(2, "too long");
        assertEquals("precious", Files.readString(out));
    }

    @Test
    void whatWasHeardReplaysAndTheReportKeepsNamesAsText() throws IOException {
        JsonNode live = deliver("--channel etu --doppler 20 --snr 12 --record " + folder.resolve("heard") + " --report "
                + folder.resolve("r.html") + " --csv " + folder.resolve("f.csv"));
        JsonNode replay = Run.of(
                        "receive --radio {} -o {} --json", folder.resolve("heard.sigmf-data"), folder.resolve("again"))
                .done();
        assertTrue(live.get("frames_lost").asInt() > 0);
        for (String key : List.of("sha256", "frames_ok", "frames_bad", "samples", "snr_db")) {
            assertEquals(live.get(key), replay.get(key), key);
        }
        assertTrue(Files.readString(folder.resolve("r.html")).contains("out &lt;file&gt;"));
        assertEquals(
                1 + live.get("frames_sent").asInt() + live.get("probes_sent").asInt(),
                Files.readAllLines(folder.resolve("f.csv")).size());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--waveform gabor | choose from ofdm",
                "--waveform gmc:step=1 | Balian-Low",
                "--waveform gmc --training-spacing 1 | raise --training-spacing",
                "--waveform gmc --pa rapp --cfr block | use --cfr on",
                "--waveform awpm:gamma=1 | no setting 'gamma'",
                "--waveform awpm:alpha=14 | 0 dB or less",
                "--pa rapp:p=x | not a number",
                "--channel etuu | neither a file",
                "--snr 1,2 | one SNR",
                "--snr 3 --peak-snr 4 | not both",
                "--aclr 70 | signal's own",
                "--aclr 40 --oversample 2 | oversampling",
                "--feedback-delay 10 | 10ms",
                "--feedback-loss 30 | 30%",
                "--subcarriers 100 | power of two",
                "--frame-bytes 0 | from 64",
                "--rate fast | --rate",
                "--dopler 5 | did you mean --doppler",
                "--profile huge | narrow",
                "--dpd maybe | on, off",
                "--tx-gain 3 | real radios",
                "--repeat 2 | --feedback none",
                "--tx-radio hackrf | both",
                "--pa rapp --aclr 53 | signal's own"
            })
    void badOptionsGetOneLineAndLeaveNothing(String options, String cause) throws IOException {
        Run.of("link {} -o {} " + options, in, out).assertFails(2, cause);
        assertEquals(List.of("in file"), files());
    }
}
