package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.Goldens;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seeded results, which moving code about must not change. Counts and text are held exactly, and a result may gain keys. Each
 * run leaves its result in target/golden/pinned, to be copied over the golden one when a change is meant.
 */
class PinnedResultsTest {
    /** How far a real number may move, as a share of its size: Java lets logarithms and sines differ in the last bit. */
    private static final double TOLERANCE = 1e-6;

    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            link-default          | link {} -o {}
            link-fading-amplifier | link {} -o {} --channel etu --doppler 5 --pa rapp:p=2 --aclr 40 --peak-snr 22
            link-air-feedback     | link {} -o {} --feedback air --snr 15
            link-awpm             | link {} -o {} --waveform awpm --channel eva --snr 16
            link-lossy-feedback   | link {} -o {} --snr 9 --channel epa --feedback-loss 0.4 --feedback-delay 5ms --seed 3
            per-ofdm              | per --snr 2,4 --frames 20 --frame-bytes 100
            per-awpm              | per --waveform awpm --channel etu --pa rapp --peak-snr 14 --frames 10 --frame-bytes 100
            per-loaded            | per --waveform gmc:loading=on --channel etu --doppler 5 --snr 12 --frames 10 --frame-bytes 100
            goodput-auto          | goodput --pa rapp --peak-snr 14 --seeds 1 --duration 50ms --against none
            goodput-fixed         | goodput --pa rapp --aclr 35 --peak-snr 8 --seeds 1 --duration 50ms --against plain,fixed
            thresholds            | thresholds --modulation qpsk --code conv-1/2 --frames 10
            measure               | measure --waveform ofdm,awpm,gmc:loading=on --channel etu --doppler 5 --pa rapp --snr 12 --frames 4 --frame-bytes 200
            """)
    void theResultIsAsPinned(String name, String command) throws IOException {
        Fixtures.requireVectors(); // the scalar kernels round otherwise
        Path input = Files.write(folder.resolve("in"), Fixtures.bytes(30_000, 1));
        Run run = Run.of(command + " --json", input, folder.resolve("out"));
        Path file = Path.of("pinned", name + ".json");
        Files.createDirectories(Goldens.TODAY.resolve("pinned"));
        Files.writeString(Goldens.TODAY.resolve(file), run.out());

        JsonNode result = run.done();
        List<String> changes = new ArrayList<>();
        compare("", new ObjectMapper().readTree(Goldens.FOLDER.resolve(file).toFile()), result, changes);
        assertEquals(List.of(), changes, name);
    }

    private static void compare(String path, JsonNode pinned, JsonNode now, List<String> changes) {
        if (pinned.isObject() && now.isObject()) {
            pinned.properties()
                    .forEach(
                            key -> compare(path + "/" + key.getKey(), key.getValue(), now.path(key.getKey()), changes));
        } else if (pinned.isArray() && now.isArray() && pinned.size() == now.size()) {
            for (int n = 0; n < pinned.size(); n++) {
                compare(path + "/" + n, pinned.get(n), now.get(n), changes);
            }
        } else if (!pinned.equals(now) && !isClose(pinned, now)) {
            changes.add(path + " was " + pinned + ", is " + (now.isMissingNode() ? "gone" : now));
        }
    }

    private static boolean isClose(JsonNode pinned, JsonNode now) {
        return pinned.isDouble()
                && now.isDouble()
                && Math.abs(now.asDouble() - pinned.asDouble()) <= TOLERANCE * Math.abs(pinned.asDouble());
    }
}
