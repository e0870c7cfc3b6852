package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** A fresh air and a file to send, for each test. */
@Tag("radio")
abstract class OnEmulatedAir {
    static final String SEND = "send in --frequency 915MHz --json --radio ";
    static final String RECEIVE = "receive -o out --frequency 915MHz --json --radio ";
    static final String MODULE = "soapy:driver=emulated,serial=";

    @TempDir
    Path folder;

    EmulatedAir air;

    @BeforeEach
    void open() throws Exception {
        air = new EmulatedAir(folder);
        input(200_000);
    }

    @AfterEach
    void close() {
        if (air != null) {
            air.close();
        }
    }

    void input(int bytes) throws IOException {
        Files.write(folder.resolve("in"), Fixtures.bytes(bytes, 1));
    }

    /** The result of a command that must have delivered the input. */
    JsonNode delivered(Child child) throws Exception {
        JsonNode result = child.await().done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
        return result;
    }

    static String freeUdpAddress() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return "udp://127.0.0.1:" + socket.getLocalPort();
        }
    }
}
