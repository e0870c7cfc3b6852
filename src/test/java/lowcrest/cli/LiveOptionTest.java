package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.Goldens;
import lowcrest.dashboard.Http;
import lowcrest.dsp.meter.Ranked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class LiveOptionTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link {} -o {} --waveform ofdm --modulation qpsk         | sent heard waterfall constellation channel ccdf snr mode backoff goodput
            send {} --radio {}                                      | sent waterfall ccdf mode backoff
            measure --waveform ofdm --frames 3                      | sent heard waterfall constellation channel ccdf snr mode backoff
            pa measure --bypassed --averages 2 --impairments none   | sent heard constellation ccdf drive output aclr evm
            """)
    @Tag("wall-clock")
    void eachCommandFillsItsPanelsSaysWhyNotOfTheRestAndHasNoControls(String command, String filled) throws Exception {
        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(5000, 1));
        try (Serving serving = new Serving(command + " --json", file, folder.resolve("out"))) {
            assertEquals(
                    404,
                    Http.control(serving.url, "{\"name\": \"snr\", \"value\": 3}")
                            .status());
            JsonNode state = serving.lastState();
            Map<Boolean, List<JsonNode>> panels = Stream.of("/signal", "/figures/trends")
                    .flatMap(part -> state.at(part).valueStream())
                    .collect(Collectors.partitioningBy(panel -> panel.has("x")));
            assertEquals(
                    filled,
                    panels.get(true).stream()
                            .map(panel -> panel.path("id").asText())
                            .collect(Collectors.joining(" ")));
            panels.get(false).forEach(panel -> assertTrue(panel.has("absent") && panel.has("why"), panel.toString()));
            assertFalse(state.has("controls"));
            assertTrue(serving.await().done().isObject());
        }
    }

    @Test
    void aBusyOrBadPortIsOneLine() throws IOException {
        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(100, 1));
        Path out = folder.resolve("out");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run.of("link {} -o {} --live {}", file, out, taken.getLocalPort())
                    .assertFails(2, "cannot serve the page on port " + taken.getLocalPort());
        }
        Run.of("link {} -o {} --live 65536", file, out).assertFails(2, "not a port");
        Run.of("demo --live 0 --peak-snr 90").assertFails(2, "--peak-snr must be from 0 to 50 dB");
        assertFalse(Files.exists(out));
    }

    @Test
    @Tag("wall-clock")
    void theBenchComparesThreeClientsOnBothNodes() throws IOException {
        JsonNode result = Run.of("bench --only page --round 2ms --json").done();
        Goldens.assertKept("keys/bench-page.txt", Goldens.keys("bench ", result));
        assertEquals(6, result.path("page").size());
        result.path("page")
                .forEach(row -> assertTrue(
                        row.path("msps").asDouble() > 0 && row.path("ratio").asDouble() > 0));
        assertEquals(3, result.path("page_lost_samples").size());
        // The sign test's table has ranks 5 and 14 for 18 values, and 7 and 18 for 24.
        assertEquals(
                List.of(0, 4, 6),
                Stream.of(3, 18, 24)
                        .map(n -> (int) new Ranked(IntStream.range(0, n).asDoubleStream()).medianLow())
                        .toList());
    }
}
