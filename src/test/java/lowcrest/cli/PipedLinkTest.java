package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two nodes in processes of their own, joined by pipes. */
@Timeout(300)
@Tag("on-17")
class PipedLinkTest {
    private static final String JVM = "@src/main/jvm.options -Xmx256m";

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    @AfterEach
    void endProcesses() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    private void pipe(List<List<String>> commands) throws IOException {
        List<ProcessBuilder> stages = new ArrayList<>();
        for (List<String> command : commands) {
            stages.add(new ProcessBuilder(command)
                    .redirectError(folder.resolve("err" + stages.size()).toFile()));
        }
        started.addAll(ProcessBuilder.startPipeline(stages));
    }

    private void assertAllSucceed() throws IOException, InterruptedException {
        for (int n = 0; n < started.size(); n++) {
            assertEquals(0, started.get(n).waitFor(), Files.readString(folder.resolve("err" + n)));
        }
    }

    private static String feedback() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return "udp://127.0.0.1:" + socket.getLocalPort();
        }
    }

    /** The SNR falls from 28 to 8 dB, which allows 2.9 bits a symbol by Shannon's formula. */
    @Test
    @Tag("slow")
    void theLinkAdaptsToAirThatNumPyMakes() throws Exception {
        Python.require(folder, "numpy");
        Path sent = Files.write(folder.resolve("sent"), Fixtures.bytes(500_000, 1));
        Path frames = folder.resolve("frames.csv");
        String feedback = feedback();
        pipe(List.of(
                Run.java(JVM, "send {} --radio - --feedback {} --waveform ofdm --csv {}", sent, feedback, frames),
                List.of("/usr/bin/python3", "examples/air.py", "28", "8", "2e6"),
                Run.java(JVM, "receive --radio - --feedback {} -o {}", feedback, folder.resolve("received"))));
        assertAllSucceed();
        assertArrayEquals(Files.readAllBytes(sent), Files.readAllBytes(folder.resolve("received")));
        List<String> rows = Files.readAllLines(frames);
        assertTrue(rows.stream().limit(40).anyMatch(row -> row.contains("256qam")), rows.toString());
        assertTrue(
                rows.stream().skip(rows.size() - 20).allMatch(row -> row.matches(".*(probe|psk|16qam).*")),
                rows.toString());
    }

    /** With no predistortion this amplifier needs over 12 dB of back-off. The climb takes up to 2 s; a receiver that clips stops it early. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"--faults, 2800, 0, 8.5", "--clip=0.5, 1600, 9, 16"})
    void anAmplifierThatNumPyMakesIsLearntWithinTheLimit(
            String option, int kilobytes, double leastBackoffDb, double mostBackoffDb) throws Exception {
        Python.require(folder, "numpy");
        Path sent = Files.write(folder.resolve("sent"), Fixtures.bytes(1000 * kilobytes, 1));
        String feedback = feedback();
        pipe(List.of(
                Run.java(JVM, "send {} --radio - --feedback {} --waveform gmc --pa learn", sent, feedback),
                List.of("/usr/bin/python3", "examples/amplifier.py", option),
                Run.java(JVM, "receive --radio - --feedback {} -o {}", feedback, folder.resolve("received"))));
        assertAllSucceed();
        List<String[]> rows = Files.readAllLines(folder.resolve("err1")).stream()
                .map(row -> row.split(" ", -1))
                .toList();
        rows.forEach(row -> assertTrue(Double.parseDouble(row[1]) >= 39, String.join(" ", row)));
        double backoffDb = Double.parseDouble(rows.get(rows.size() - 1)[2]);
        assertTrue(backoffDb > leastBackoffDb && backoffDb < mostBackoffDb, backoffDb + " dB");
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(booleans = {true, false})
    void eachLineComesOutBeforeTheNextGoesIn(boolean hasFeedback) throws Exception {
        String feedback = hasFeedback ? feedback() : "none";
        pipe(List.of(
                Run.java(JVM, "send - --radio - --feedback {}", feedback),
                Run.java(JVM, "receive --radio - --format cf32 --feedback {} -o -", feedback)));
        BufferedReader out = started.get(1).inputReader(StandardCharsets.UTF_8);
        try (Writer in = started.get(0).outputWriter(StandardCharsets.UTF_8)) {
            for (String line : List.of("one", "two", "three")) {
                in.append(line).append('\n').flush();
                assertEquals(line, out.readLine());
            }
        }
        assertAllSucceed();
    }

    @Test
    void aPipeCarriesNoRepliesAndNoTunnel() throws IOException {
        Path sent = Files.write(folder.resolve("sent"), new byte[1]);
        Run.of("send {} --radio - --feedback air", sent).assertFails(2, "a pipe runs one way");
        Run.of("tunnel --radio - --frequency 915M --listen 5000 --deliver 5001")
                .assertFails(2, "a pipe is a radio only for send and receive");
    }
}
