package lowcrest.link.mac;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.link.wire.Greeting;
import lowcrest.link.wire.Records;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DuplexTest {
    private static SharedAir paired(SharedAir air) {
        SharedAir.Node a = air.start(0);
        SharedAir.Node b = air.start(0);
        assertTrue(air.runUntil(() -> a.isConnected() && b.isConnected(), 20) < 20, "never connected");
        air.run(0.5);
        return air;
    }

    /** Returns the time until both have everything, which they must have exactly once. */
    private static double exchange(SharedAir air, SharedAir.Node a, SharedAir.Node b, int count) {
        a.waiting = count;
        b.waiting = count;
        double tookS = air.runUntil(() -> a.received.size() >= count && b.received.size() >= count, 120);
        air.run(1);
        assertEquals(upTo(count), a.received.stream().sorted().toList());
        assertEquals(upTo(count), b.received.stream().sorted().toList());
        return tookS;
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    private static double duty(SharedAir air, SharedAir.Node node, double seconds) {
        long before = node.keyedSamples;
        air.run(seconds);
        return (double) (node.keyedSamples - before) / (double) SharedAir.PROFILE.samples(seconds);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.05", "2, 0.2", "3, 0.3"})
    void nodesThatStartTogetherGetEverythingAcrossOnceThroughLoss(long seed, double loss) {
        SharedAir air = new SharedAir(seed);
        air.loss = loss;
        air.echoes = true;
        SharedAir.Node a = air.start(0);
        SharedAir.Node b = air.start(0);
        exchange(air, a, b, 500);
        assertEquals(Set.of(b), a.heardFrom);
        assertEquals(0, a.restarts + b.restarts);
    }

    @Test
    void underLoadBothGetHalfAndTurningRoundCostsUnderAThird() {
        SharedAir air = paired(new SharedAir(4));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        a.waiting = 1_000_000;
        b.waiting = 1_000_000;
        air.run(8);
        assertEquals(1, (double) a.received.size() / b.received.size(), 0.1);
        // 16-QAM at half rate is 3.2 Mbit/s in the payload, and 2.75 with headers and training.
        double bps = 8.0 * SharedAir.DATAGRAM_BYTES * (a.received.size() + b.received.size()) / 8;
        assertTrue(bps > 2.75e6 * 2 / 3, bps + " bit/s");
        assertTrue(a.duplex.retries() <= 2, "only the first turns can collide");
    }

    @Test
    void aRequestAndItsReplyTakeOneTurnEach() {
        SharedAir air = paired(new SharedAir(5));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        for (int n = 1; n <= 10; n++) {
            int count = n;
            a.waiting++;
            double tookS = air.runUntil(() -> b.received.size() == count, 1);
            b.waiting++;
            tookS += air.runUntil(() -> a.received.size() == count, 1);
            assertTrue(tookS < 0.08, tookS + " s");
            air.run(0.3);
        }
    }

    @Test
    void collisionsAreResolved() {
        SharedAir air = paired(new SharedAir(6));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        for (int n = 1; n <= 20; n++) {
            int count = n;
            a.waiting++;
            b.waiting++;
            assertTrue(air.runUntil(() -> a.received.size() == count && b.received.size() == count, 3) < 2);
            air.run(0.5);
        }
        assertTrue(a.duplex.retries() + b.duplex.retries() >= 20, "they should have collided");
    }

    @Test
    void turnsGoOnWhenEveryMarkerIsLost() {
        SharedAir air = paired(new SharedAir(7));
        air.audible = header -> header.turn == FrameHeader.Turn.KEEP;
        assertTrue(exchange(air, air.nodes.get(0), air.nodes.get(1), 300) < 10);
    }

    @Test
    void anIdleTunnelIsNearlySilentAndStaysUp() {
        SharedAir air = paired(new SharedAir(8));
        assertTrue(duty(air, air.nodes.get(0), 40) < 0.02);
        for (SharedAir.Node node : air.nodes) {
            assertTrue(node.running && node.isConnected());
            assertEquals(0, node.duplex.retries());
        }
    }

    @Test
    void anUnansweredNodeOnlyCallsAndThenGivesUp() {
        SharedAir air = paired(new SharedAir(9));
        SharedAir.Node a = air.nodes.get(0);
        a.waiting = 1_000_000;
        air.run(1);
        air.nodes.get(1).running = false;
        air.run(3);
        long dataFrames = a.dataFrames;
        double duty = duty(air, a, 25);
        assertTrue(duty > 0.01 && duty < 0.05, "duty " + duty);
        assertEquals(dataFrames, a.dataFrames);
        assertEquals(2, air.runUntil(() -> !a.running, 10), 1);
    }

    @Test
    void answeringACallerThatIsDeafStaysWithinTheAllowance() {
        SharedAir air = new SharedAir(10);
        SharedAir.Node deaf = air.start(0);
        air.run(0.1);
        int callerId = deaf.linkId;
        air.audible = header -> header.linkId == callerId;
        SharedAir.Node other = air.start(0);
        assertTrue(duty(air, other, 25) < 0.05);
        assertEquals(Set.of(deaf), other.heardFrom);
    }

    @Test
    void aLongFadeLosesNothing() {
        SharedAir air = paired(new SharedAir(11));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        double startS = air.nowS();
        air.audible = header -> air.nowS() < startS + 1 || air.nowS() > startS + 11;
        assertTrue(exchange(air, a, b, 500) > 11);
        assertEquals(0, a.restarts + b.restarts);
    }

    @ParameterizedTest
    @CsvSource({"12, 0", "13, 6"})
    void aRestartedPeerIsTakenUpAndNothingArrivesTwice(long seed, double absentS) {
        SharedAir air = paired(new SharedAir(seed));
        air.loss = 0.1;
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node old = air.nodes.get(1);
        a.waiting = 1500;
        air.run(1);
        old.running = false;
        air.run(absentS);
        SharedAir.Node fresh = air.start(0);
        fresh.waiting = 100;
        air.runUntil(() -> a.restarts > 0, 10);
        int left = a.waiting;
        air.runUntil(() -> a.acknowledged == left && fresh.acknowledged == 100, 30);
        assertEquals(1, a.restarts);
        assertTrue(left > 0 && !old.received.isEmpty());
        assertEquals(upTo(100), a.received.stream().sorted().toList());
        assertEquals(
                upTo(1500).subList(1500 - left, 1500),
                fresh.received.stream().sorted().toList());
    }

    @Test
    void aThirdNodeIsNotTakenForThePeer() {
        SharedAir air = paired(new SharedAir(14));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        SharedAir.Node third = air.start(0);
        SharedAir.Node ofAnotherTunnel = air.start(1);
        third.waiting = 10;
        ofAnotherTunnel.waiting = 10;
        exchange(air, a, b, 500);
        assertEquals(Set.of(b), a.heardFrom);
        assertEquals(Set.of(), third.heardFrom);
        assertEquals(Set.of(), ofAnotherTunnel.heardFrom);
    }

    /** The frame has the peer's link id, as another link's may by chance. */
    @ParameterizedTest
    @CsvSource({"5000, 10", "0, 3000"})
    void aStrayDatagramLosesNoOther(int number, int bytes) {
        SharedAir air = paired(new SharedAir(16));
        SharedAir.Node a = air.nodes.get(0);
        SharedAir.Node b = air.nodes.get(1);
        ReceivedFrame stray = new ReceivedFrame(SharedAir.PROFILE);
        stray.status = ReceivedFrame.Status.GOOD;
        stray.header.linkId = a.linkId;
        stray.header.turn = FrameHeader.Turn.KEEP;
        stray.header.payloadBytes =
                Records.putNumbered(Records.DATAGRAM, stray.payload, 0, number, new byte[bytes], 0, bytes);
        Arrays.fill(stray.channel.gain, 100);
        Arrays.fill(stray.channel.noise, 1);
        assertTrue(b.duplex.accept(stray, air.now, air.now));
        assertEquals(List.of(), b.received);
        exchange(air, a, b, 50);
    }

    @Test
    void onTwoFrequenciesBothSendAtOnce() {
        SharedAir air = new SharedAir(15);
        air.simultaneous = true;
        air.echoes = true;
        air.loss = 0.02;
        paired(air);
        // 16 Mbit in all, at 2.75 Mbit/s.
        double tookS = exchange(air, air.nodes.get(0), air.nodes.get(1), 1000);
        assertTrue(tookS < 16 / 2.75, tookS + " s");
    }

    private static byte[] goldenGreeting(int version) throws IOException {
        return HexFormat.of()
                .parseHex(Files.readAllLines(Path.of("src/test/resources/golden/tunnel-v" + version + ".csv"))
                        .get(1)
                        .replace("greeting,", ""));
    }

    private static boolean hears(SharedAir air, SharedAir.Node node, byte[] payload) {
        ReceivedFrame frame = new ReceivedFrame(SharedAir.PROFILE);
        frame.status = ReceivedFrame.Status.GOOD;
        frame.header.turn = FrameHeader.Turn.YIELD;
        frame.header.payloadBytes = payload.length;
        System.arraycopy(payload, 0, frame.payload, 0, payload.length);
        return node.duplex.accept(frame, air.now, air.now);
    }

    @Test
    void aNodeOfAnotherVersionIsRefusedByNameAndDisturbsNoPair() throws IOException {
        SharedAir air = new SharedAir(17);
        SharedAir.Node a = air.start(42);
        SharedAir.Node ofAnotherTunnel = air.start(43);
        assertFalse(hears(air, a, goldenGreeting(1)));
        assertFalse(hears(air, ofAnotherTunnel, goldenGreeting(1)));
        assertEquals(List.of(1, 0), List.of(a.duplex.refusedVersion(), ofAnotherTunnel.duplex.refusedVersion()));
        assertFalse(hears(air, a, new byte[] {Records.GREETING, 0, 4, (byte) 200, 0, 42, 7}));
        assertEquals(200, a.duplex.refusedVersion());

        SharedAir.Node b = air.start(42);
        exchange(air, a, b, 10);
        assertEquals(0, a.duplex.refusedVersion());
        assertFalse(hears(air, a, goldenGreeting(1)));
        assertEquals(0, a.duplex.refusedVersion());
        assertEquals(1, a.duplex.pairs());
    }

    @Test
    void theGreetingIsAsPublished() throws IOException {
        byte[] golden = goldenGreeting(2);
        byte[] body = new byte[Greeting.BYTES];
        Greeting greeting = new Greeting();
        assertTrue(greeting.decode(body, Records.take(Records.GREETING, golden, golden.length, body)));
        assertEquals(
                List.of(42, 0x89ABCDEF, 0x01234567, 0xCAFEF00D),
                List.of(greeting.tunnelId, greeting.session, greeting.peer, greeting.offer));
        byte[] payload = new byte[golden.length];
        Arrays.fill(body, (byte) 0);
        greeting.encode(body);
        Records.put(Records.GREETING, payload, 0, body, body.length);
        assertArrayEquals(golden, payload);
        assertEquals(0x444D, Pairing.linkId(0x12345678, 0x00000000));
        assertEquals(0x444C, Pairing.linkId(0x00000000, 0x12345678));

        assertEquals(0, Records.take(Records.GREETING, golden, golden.length - 1, body));
        assertEquals(0, Records.take(Records.GREETING, golden, golden.length, new byte[4]));
        body[0] = 3;
        assertFalse(greeting.decode(body, body.length));
    }

    /** After idling for any time both start at once, and so collide. */
    @ParameterizedTest
    @ValueSource(doubles = {6250, 12_500, 25e3, 50e3, 200e3, 2e6})
    void aCollisionIsNeverTakenForALostPeer(double widthHz) {
        Profile profile = Profile.ofWidth(widthHz, 915e6);
        SharedAir narrow = new SharedAir(profile, 1);
        SharedAir.Node first = narrow.start(0);
        narrow.run(0.3);
        SharedAir.Node second = narrow.start(0);
        BooleanSupplier connected = () -> first.isConnected() && second.isConnected();
        double pairingS = narrow.runUntil(connected, 1000);
        assertTrue(pairingS < LinkTiming.stretchedS(profile, 15), "paired after " + pairingS + " s");
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 1; round <= 40; round++) {
            narrow.runUntil(() -> !connected.getAsBoolean(), LinkTiming.stretchedS(profile, random.nextDouble(2, 4)));
            first.waiting = 1;
            second.waiting = 1;
            int count = round;
            narrow.runUntil(
                    () -> !connected.getAsBoolean()
                            || (first.received.size() == count && second.received.size() == count),
                    100);
            assertTrue(connected.getAsBoolean(), "round " + round);
            assertEquals(List.of(round, round), List.of(first.received.size(), second.received.size()));
        }
        assertTrue(first.collisions > 10, first.collisions + " collisions");
    }
}
