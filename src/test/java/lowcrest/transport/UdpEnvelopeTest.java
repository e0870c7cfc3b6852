package lowcrest.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import lowcrest.Goldens;
import lowcrest.link.auth.Key;
import org.junit.jupiter.api.Test;

class UdpEnvelopeTest {
    /** The golden tag is from Python's hmac, for the key and message of the first case in RFC 4231. */
    @Test
    void aDatagramIsTheReportAndThenItsTag() throws IOException {
        HexFormat hex = HexFormat.of();
        List<String> lines = Files.readAllLines(Goldens.FOLDER.resolve("udp-feedback-v1.csv"));
        for (String line : lines.subList(1, lines.size())) {
            String[] golden = line.split(",", -1);
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                    UdpFeedback feedback = UdpFeedback.sendingTo(
                            (InetSocketAddress) socket.getLocalSocketAddress(),
                            golden[0].isEmpty() ? null : new Key(hex.parseHex(golden[0])))) {
                byte[] report = hex.parseHex(golden[1]);
                feedback.send(0, report, report.length);
                DatagramPacket packet = new DatagramPacket(new byte[100], 100);
                socket.setSoTimeout(10_000);
                socket.receive(packet);
                assertEquals(golden[2], hex.formatHex(packet.getData(), 0, packet.getLength()));
            }
        }
    }
}
