package lowcrest.transport.tunnel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import lowcrest.link.DatagramSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Programs on loopback at the two ends of a tunnel, with a perfect link between. */
@Timeout(60)
class TunnelClientsTest {
    private static final int MAX_CLIENTS = 512;

    private record Heard(String text, SocketAddress from) {}

    private final class End {
        final UdpPort port;
        final Tunnel tunnel;
        private long carried;
        private int pieces;

        /** @param program null for an end with no --deliver */
        End(DatagramSocket program) throws IOException {
            port = new UdpPort(null, program == null ? null : (InetSocketAddress) program.getLocalSocketAddress());
            open.add(port);
            tunnel = new Tunnel(List.of(port), 0, OptionalInt.empty());
            tunnel.start(() -> {}, failure -> {});
            open.add(tunnel::flush);
        }

        /** Waits for the next datagram that enters here, and takes it to the far end. */
        void carryTo(End far) throws InterruptedException {
            while (tunnel.counts().taken() == carried) {
                Thread.sleep(1);
            }
            carried++;
            byte[] piece = new byte[DatagramSource.MAX_BYTES];
            far.tunnel.accept(pieces++, piece, 0, tunnel.next(piece, 0));
        }
    }

    private final List<AutoCloseable> open = new ArrayList<>();

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }

    private DatagramSocket program() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        open.add(socket);
        socket.setSoTimeout(10_000);
        return socket;
    }

    private static void send(DatagramSocket from, String text, SocketAddress to, End in, End out) throws Exception {
        from.send(new DatagramPacket(text.getBytes(StandardCharsets.US_ASCII), text.length(), to));
        in.carryTo(out);
    }

    private static Heard hear(DatagramSocket program) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[100], 100);
        program.receive(packet);
        return new Heard(
                new String(packet.getData(), 0, packet.getLength(), StandardCharsets.US_ASCII),
                packet.getSocketAddress());
    }

    /** Returns where the server sees it come from. */
    private static SocketAddress ask(DatagramSocket client, End near, End far, DatagramSocket server) throws Exception {
        send(client, "question", near.port.address(), near, far);
        Heard heard = hear(server);
        assertEquals("question", heard.text);
        return heard.from;
    }

    @Test
    void eachClientGetsItsOwnReplies() throws Exception {
        DatagramSocket server = program();
        DatagramSocket one = program();
        DatagramSocket two = program();
        End near = new End(null);
        End far = new End(server);
        SocketAddress ofOne = ask(one, near, far, server);
        SocketAddress ofTwo = ask(two, near, far, server);
        send(server, "for one", ofOne, far, near);
        send(server, "for two", ofTwo, far, near);
        send(server, "", ofOne, far, near);
        assertEquals(new Heard("for two", near.port.address()), hear(two));
        assertEquals(new Heard("for one", near.port.address()), hear(one));
        assertEquals("", hear(one).text);
        assertNotEquals(ofOne, ofTwo);
        assertEquals(ofOne, ask(one, near, far, server));
    }

    @Test
    void theQuietestClientIsDisplacedAndItsReplyReachesNobody() throws Exception {
        DatagramSocket server = program();
        End near = new End(null);
        End far = new End(server);
        List<DatagramSocket> clients = new ArrayList<>();
        List<SocketAddress> seen = new ArrayList<>();
        for (int n = 0; n < MAX_CLIENTS; n++) {
            clients.add(program());
            seen.add(ask(clients.get(n), near, far, server));
        }
        send(server, "keeps it active", seen.get(0), far, near);
        assertEquals("keeps it active", hear(clients.get(0)).text);

        // The reply to the second client is on its way while a newcomer takes its place.
        server.send(new DatagramPacket(new byte[1], 1, seen.get(1)));
        while (far.tunnel.counts().taken() < 2) {
            Thread.sleep(1);
        }
        DatagramSocket newcomer = program();
        SocketAddress ofNewcomer = ask(newcomer, near, far, server);
        far.carryTo(near);
        send(server, "for the newcomer", ofNewcomer, far, near);
        assertEquals("for the newcomer", hear(newcomer).text);
        assertEquals(1, near.tunnel.counts().undeliverable());
        assertEquals(1, near.tunnel.displacedClients());
    }

    @Test
    void aRestartedEndGivesItsClientsNoReplyToAnEarlierOne() throws Exception {
        DatagramSocket server = program();
        End far = new End(server);
        SocketAddress ofEarlier = ask(program(), new End(null), far, server);
        far.tunnel.restart();
        End near = new End(null);
        DatagramSocket later = program();
        send(server, "for the earlier", ofEarlier, far, near);
        SocketAddress ofLater = ask(later, near, far, server);
        send(server, "for the later", ofLater, far, near);
        assertEquals("for the later", hear(later).text);
        assertNotEquals(ofEarlier, ofLater);
    }

    @Test
    void withAnAddressToDeliverToAtBothEndsItIsOnePipeBetweenTheListeningPorts() throws Exception {
        DatagramSocket here = program();
        DatagramSocket there = program();
        End near = new End(here);
        End far = new End(there);
        assertEquals(far.port.address(), ask(program(), near, far, there));
        send(there, "back", far.port.address(), far, near);
        assertEquals(new Heard("back", near.port.address()), hear(here));
    }

    @Test
    void whatIsNoReplyGoesToWhoeverSentLast() throws Exception {
        DatagramSocket server = program();
        DatagramSocket last = program();
        End near = new End(null);
        End far = new End(server);
        ask(program(), near, far, server);
        ask(last, near, far, server);
        send(server, "news", far.port.address(), far, near);
        assertEquals("news", hear(last).text);
    }
}
