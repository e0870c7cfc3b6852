package lowcrest.transport;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.link.DatagramSource;
import lowcrest.link.Feedback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class TunnelTest {
    private static final int ANY = 1 << 22;

    private final DatagramQueue udp = new DatagramQueue(ANY);
    private final DatagramQueue ip = new DatagramQueue(ANY);
    private final List<String> delivered = new ArrayList<>();
    private final Joiner joiner = new Joiner((kind, datagram, from, length) ->
            delivered.add(kind + ":" + HexFormat.of().formatHex(datagram, from, from + length)));

    private Splitter splitter(int pieceBytes) {
        return new Splitter(
                List.of(new Splitter.Inlet(Port.Kind.UDP, udp), new Splitter.Inlet(Port.Kind.IP, ip)), pieceBytes);
    }

    private static void offer(DatagramQueue queue, byte[] datagram) {
        assertTrue(queue.offer(datagram, 0, datagram.length, ANY));
    }

    private static List<byte[]> pieces(Splitter splitter) {
        List<byte[]> pieces = new ArrayList<>();
        byte[] buffer = new byte[DatagramSource.MAX_BYTES];
        for (int length = splitter.next(buffer, 0); length > 0; length = splitter.next(buffer, 0)) {
            pieces.add(Arrays.copyOf(buffer, length));
        }
        return pieces;
    }

    @Test
    void theStreamIsAsPublished() throws IOException {
        byte[] golden = HexFormat.of()
                .parseHex(Files.readAllLines(Path.of("src/test/resources/golden/tunnel-v1.csv"))
                        .get(2)
                        .replace("stream,", ""));
        offer(udp, new byte[] {'a', 'b', 'c'});
        offer(udp, new byte[0]);
        offer(ip, new byte[] {0x45, 0});
        assertArrayEquals(golden, pieces(splitter(100)).get(0));
        joiner.accept(0, golden, 0, golden.length);
        assertEquals(List.of("1:616263", "2:4500", "1:"), delivered);
    }

    @ParameterizedTest
    @CsvSource({"57", "1024"})
    void datagramsOfAnySizeComeOutInOrderFromShuffledPieces(int pieceBytes) {
        List<String> sent = new ArrayList<>();
        for (int n = 0; n < 400; n++) {
            byte[] datagram = Fixtures.bytes(n == 200 ? Port.MAX_BYTES : n, n);
            offer(udp, datagram);
            sent.add("1:" + HexFormat.of().formatHex(datagram));
        }
        List<byte[]> pieces = pieces(splitter(pieceBytes));
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, pieces.size()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        order.forEach(n -> joiner.accept(n, pieces.get(n), 0, pieces.get(n).length));
        assertEquals(sent, delivered);
    }

    @Test
    void piecesThatNoSenderMakesAreIgnored() {
        byte[] empties = new byte[3 * DatagramSource.MAX_BYTES];
        joiner.accept(0, empties, 0, empties.length);
        joiner.accept(Feedback.WINDOW, empties, 0, 3);
        joiner.accept(-Feedback.WINDOW, empties, 0, 3);
        assertEquals(List.of(), delivered);
    }

    @Test
    void aRestartCountsWhatWasOnItsWayAndStartsOnAWholeDatagram() {
        Splitter splitter = splitter(100);
        for (int n = 0; n < 5; n++) {
            offer(udp, Fixtures.bytes(77, n));
        }
        byte[] piece = new byte[100];
        for (int n = 0; n < 3; n++) {
            joiner.accept(n, piece, 0, splitter.next(piece, 0));
        }
        splitter.acknowledge(2);
        splitter.restart();
        joiner.restart();
        assertEquals(List.of(2L, 2L), List.of(splitter.acknowledged(), splitter.abandoned()));
        delivered.clear();
        joiner.accept(0, piece, 0, splitter.next(piece, 0));
        splitter.acknowledge(1);
        assertEquals(List.of("1:" + HexFormat.of().formatHex(Fixtures.bytes(77, 4))), delivered);
        assertEquals(3, splitter.acknowledged());
    }

    @Test
    void aQueueKeepsItsLimitAndItsBytesAsItWraps() {
        DatagramQueue queue = new DatagramQueue(1000);
        byte[] out = new byte[Port.MAX_BYTES];
        for (int n = 0; n < 300; n++) {
            byte[] datagram = Fixtures.bytes(900 + n, n);
            assertTrue(queue.offer(datagram, 0, datagram.length, 1000));
            assertFalse(queue.offer(datagram, 0, 100, 1000));
            assertArrayEquals(datagram, Arrays.copyOf(out, queue.poll(out, 0)));
        }
        assertEquals(-1, queue.poll(out, 0));
    }

    @Test
    void aUdpEndAnswersItsLastSenderAndCountsWhatItDrops() throws Exception {
        try (UdpPort port = new UdpPort(null, null);
                DatagramSocket user = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Tunnel tunnel = new Tunnel(List.of(port), 0, OptionalInt.of(1000));
            tunnel.start(() -> {}, failure -> {});
            byte[] datagram = Fixtures.bytes(400, 1);
            for (int n = 0; n < 5; n++) {
                user.send(new DatagramPacket(datagram, datagram.length, port.address()));
            }
            while (tunnel.counts().queueFull() < 3) {
                Thread.sleep(1);
            }
            byte[] piece = new byte[DatagramSource.MAX_BYTES];
            tunnel.accept(0, piece, 0, tunnel.next(piece, 0));
            tunnel.accept(1, new byte[] {2, 0, 0}, 0, 3);
            tunnel.flush();
            assertEquals(new Tunnel.Counts(2, 800, 0, 0, 2, 800, 3, 1), tunnel.counts());
            DatagramPacket back = new DatagramPacket(new byte[1000], 1000);
            user.receive(back);
            assertArrayEquals(datagram, Arrays.copyOf(back.getData(), back.getLength()));
        }
    }

    @Test
    void aSlowProgramWithTheUsualBufferIsWaitedFor() throws Exception {
        Fixtures.require(Files.exists(Path.of("/proc/self/net/udp")), "Linux");
        try (DatagramSocket user = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                UdpPort port = new UdpPort(null, (InetSocketAddress) user.getLocalSocketAddress())) {
            user.setReceiveBufferSize(106_496);
            Lane lane = new Lane(port, 1000);
            for (int n = 0; n < 1000; n++) {
                lane.deliver(Fixtures.bytes(1000, n), 0, 1000);
            }
            lane.start(() -> {}, failure -> {});
            while (lane.delivered < 32) {
                Thread.sleep(1);
            }
            Thread.sleep(50);
            DatagramPacket packet = new DatagramPacket(new byte[1000], 1000);
            user.setSoTimeout(20_000);
            for (int n = 0; n < 1000; n++) {
                user.receive(packet);
                assertArrayEquals(Fixtures.bytes(1000, n), packet.getData());
            }
            lane.flush();
        }
    }

    @Test
    void theKernelsDropsAreCountedOnBothSides() throws Exception {
        Fixtures.require(Files.exists(Path.of("/proc/self/net/udp")), "Linux");
        try (DatagramSocket user = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                UdpPort port = new UdpPort(null, (InetSocketAddress) user.getLocalSocketAddress())) {
            user.setReceiveBufferSize(10_000);
            byte[] datagram = new byte[50_000];
            for (int n = 0; n < 200; n++) {
                user.send(new DatagramPacket(datagram, datagram.length, port.address()));
            }
            for (int n = 0; n < 10; n++) {
                assertTrue(port.write(datagram, datagram.length));
            }
            assertTrue(port.dropsBefore().orElseThrow() >= 30, "10 MB cannot fit in 8");
            assertTrue(port.dropsAfter().orElseThrow() >= 9);
            assertTrue(port.dropsAfter().orElseThrow() <= 10, "asking again adds nothing");
        }
    }
}
