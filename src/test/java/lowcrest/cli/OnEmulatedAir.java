package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** A fresh air and a file to send, for each test. */
@Tag("radio")
abstract class OnEmulatedAir {
    static final String SEND = "send in --frequency 915MHz --json --radio ";
    static final String RECEIVE = "receive -o out --frequency 915MHz --json --radio ";
    static final String MODULE = "soapy:driver=emulated,serial=";

    /** The same for every test, since it is where the warm JVMs work. */
    final Path folder = Path.of(
            System.getProperty("java.io.tmpdir"),
            "lowcrest-air-test-" + ProcessHandle.current().pid());

    EmulatedAir air;

    @BeforeEach
    void open() throws Exception {
        Files.createDirectories(folder).toFile().deleteOnExit();
        air = new EmulatedAir(folder);
        input(200_000);
    }

    @AfterEach
    void close() throws IOException {
        if (air != null) {
            air.close();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    void input(int bytes) throws IOException {
        Files.write(folder.resolve("in"), Fixtures.bytes(bytes, 1));
    }

    /** The result of a command that must have delivered the input. */
    JsonNode delivered(WarmJvm.Command command) throws Exception {
        JsonNode result = command.await().done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
        return result;
    }

    static String freeUdpAddress() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return "udp://127.0.0.1:" + socket.getLocalPort();
        }
    }
}
