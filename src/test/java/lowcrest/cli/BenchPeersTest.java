package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lowcrest.cli.bench.PeerRace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchPeersTest {
    private static final Map<String, Double> OURS =
            Map.of("lowcrest_viterbi_mbps", 60.0, "lowcrest_qpsk_none_rx_mbps", 30.0);

    @TempDir
    Path folder;

    private Path program(String script) throws IOException {
        Path file = Files.writeString(folder.resolve("run"), "#!/bin/sh\n" + script + "\n");
        assertTrue(file.toFile().setExecutable(true));
        return file;
    }

    @Test
    void ratiosAreTakenWithinEachRound() throws IOException {
        PeerRace race = new PeerRace(program("cat \"$0.$1\""));
        for (int theirs : new int[] {10, 30, 20}) {
            Files.writeString(
                    folder.resolve("run.speed"),
                    "{\"viterbi_one_mbps\": " + theirs
                            + ", \"two_qpsk_none_rx_mbps\": 5, \"two_qpsk_none_rx_msps\": 7}");
            race.addRound(OURS);
        }
        Map<Object, List<Object>> rows = new HashMap<>();
        race.table().records().forEach(row -> rows.put(row.get("peer"), List.copyOf(row.values())));
        assertEquals(
                Map.of(
                        "one", List.of("viterbi", 60.0, 0.0, "one", 20.0, 100.0, 3.0, 2.0, 6.0),
                        "two", List.of("qpsk_none_rx", 30.0, 0.0, "two", 5.0, 0.0, 6.0, 6.0, 6.0)),
                rows);
    }

    @Test
    void aProgramThatFailsOrPrintsSomethingElseIsNamed() throws IOException {
        Map<String, String> complaints = Map.of(
                "echo no compiler >&2; exit 3",
                "exit code 3: no compiler",
                "echo hello",
                "JSON",
                "echo '{\"a\": 1}'",
                "no figure",
                "true",
                "no figure");
        for (Map.Entry<String, String> entry : complaints.entrySet()) {
            PeerRace race = new PeerRace(program(entry.getKey()));
            String message =
                    assertThrows(IOException.class, () -> race.addRound(OURS)).getMessage();
            assertTrue(message.contains(entry.getValue()), message);
        }
        Run.of("bench --peers {}", folder.resolve("missing")).assertFails(2, "not one");
        Run.of("bench --rounds 2").assertFails(2, "--peers");
    }
}
