package lowcrest.transport.tunnel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.link.DatagramSource;
import lowcrest.link.wire.Feedback;
import org.junit.jupiter.api.Tag;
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

    private static byte[] routed(int route, byte[] payload) {
        return ByteBuffer.allocate(Route.BYTES + payload.length)
                .putInt(route)
                .put(payload)
                .array();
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
    void aBugInAPortsThreadFailsTheTunnel() throws Exception {
        RuntimeException bug = new IllegalStateException("a bug");
        Port broken = (Port) Proxy.newProxyInstance(
                Port.class.getClassLoader(), new Class<?>[] {Port.class}, (self, call, arguments) -> {
                    throw bug;
                });
        CompletableFuture<RuntimeException> told = new CompletableFuture<>();
        Lane lane = new Lane(broken, ANY);
        lane.start(() -> {}, told::complete);
        assertSame(bug, told.get());
        lane.flush();
    }

    @Test
    void theStreamIsAsPublished() throws IOException {
        byte[] golden = HexFormat.of()
                .parseHex(Files.readAllLines(Path.of("src/test/resources/golden/tunnel-v2.csv"))
                        .get(2)
                        .replace("stream,", ""));
        int client = Route.client(0x12345, 0x1FE);
        offer(udp, routed(Route.of(Route.FROM_CLIENT, client), new byte[] {'a', 'b', 'c'}));
        offer(udp, routed(Route.of(Route.TO_CLIENT, client), new byte[] {'d'}));
        offer(udp, routed(Route.of(Route.PLAIN, 0), new byte[0]));
        offer(ip, new byte[] {0x45, 0});
        assertArrayEquals(golden, pieces(splitter(100)).get(0));
        joiner.accept(0, golden, 0, golden.length);
        assertEquals(List.of("1:42468bfe616263", "2:4500", "1:82468bfe64", "1:00000000"), delivered);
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
        assertEquals(List.of(2L, 2L), List.of(splitter.acknowledged, splitter.abandoned));
        delivered.clear();
        joiner.accept(0, piece, 0, splitter.next(piece, 0));
        splitter.acknowledge(1);
        assertEquals(List.of("1:" + HexFormat.of().formatHex(Fixtures.bytes(77, 4))), delivered);
        assertEquals(3, splitter.acknowledged);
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
    @Tag("wall-clock")
    void aSlowProgramWithTheUsualBufferIsWaitedFor() throws Exception {
        Fixtures.require(Files.exists(Path.of("/proc/self/net/udp")), "Linux");
        try (DatagramSocket user = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                UdpPort port = new UdpPort(null, (InetSocketAddress) user.getLocalSocketAddress())) {
            user.setReceiveBufferSize(106_496);
            Lane lane = new Lane(port, 1000);
            for (int n = 0; n < 1000; n++) {
                lane.deliver(routed(0, Fixtures.bytes(1000, n)), 0, Route.BYTES + 1000);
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
    void aClientThatNeverReadsIsWaitedForOnlyOnce() throws Exception {
        Fixtures.require(Files.exists(Path.of("/proc/self/net/udp")), "Linux");
        try (UdpPort port = new UdpPort(null, null);
                DatagramSocket deaf = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            deaf.setReceiveBufferSize(106_496);
            byte[] toDeaf = routed(replyRoute(deaf, port), new byte[50_000]);
            byte[] toOther = routed(replyRoute(other, port), new byte[1]);
            for (int n = 0; n < 10; n++) {
                assertTrue(port.write(toDeaf, toDeaf.length));
            }
            assertTrue(port.isBacklogged());
            port.stopWaiting();
            for (byte[] reply : List.of(toOther, toDeaf)) {
                assertTrue(port.write(reply, reply.length));
                assertFalse(port.isBacklogged());
            }
            assertTrue(port.dropsAfter().orElseThrow() >= 6, "550 kB cannot fit in 213");
        }
    }

    private static int replyRoute(DatagramSocket client, UdpPort port) throws IOException {
        client.send(new DatagramPacket(new byte[0], 0, port.address()));
        byte[] request = new byte[Port.MAX_BYTES];
        assertEquals(Route.BYTES, port.read(request));
        return Route.of(Route.TO_CLIENT, Route.client(ByteBuffer.wrap(request).getInt()));
    }

    @Test
    void noRouteOpensMoreSocketsThanThereAreSlots() throws Exception {
        Path descriptors = Path.of("/proc/self/fd");
        Fixtures.require(Files.exists(descriptors), "Linux");
        try (DatagramSocket server = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                UdpPort port = new UdpPort(null, (InetSocketAddress) server.getLocalSocketAddress())) {
            new Lane(port, 1000).start(() -> {}, failure -> {});
            int before = descriptors.toFile().list().length;
            Random random = new Random(1);
            for (int n = 0; n < 10_000; n++) {
                int route = random.nextInt();
                int length = random.nextInt(2 * Route.BYTES);
                assertEquals(
                        length >= Route.BYTES && route >= 0, port.write(routed(route, new byte[Route.BYTES]), length));
            }
            // The reading thread lets go of closed sockets when it next wakes.
            while (descriptors.toFile().list().length > before + Route.SLOTS) {
                Thread.sleep(1);
            }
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
