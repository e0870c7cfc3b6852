package lowcrest.link.mac;

import static lowcrest.link.mac.SharedAir.PROFILE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import lowcrest.Fixtures;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.link.manners.ChannelBusy;
import lowcrest.link.manners.DutyLimit;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Manners;
import lowcrest.link.wire.CallSign;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links that keep manners, on a simulated clock. The air's own record of who was keyed is the judge. */
class MannersTest {
    private static final Replies REPLIES = new Replies(PROFILE, DriveSettings.LINEAR, null);
    private static final AirFeedback TIMING =
            new AirFeedback(true, AirFeedback.USUAL_TURNAROUND_S, AirFeedback.USUAL_BURST_S);
    private static final Manners LISTENING =
            new Manners(Optional.empty(), Optional.empty(), Optional.of(new Manners.Listening(6, 0.06, 30)));

    @TempDir
    Path folder;

    private final SharedAir air = new SharedAir(1);

    /** Of the receivers. */
    private double timeoutS = 30;

    private final List<FileChannel> files = new ArrayList<>();

    /** A file on its way. */
    private record Link(
            int id,
            SharedAir.End sender,
            SharedAir.End receiver,
            BurstSender protocol,
            Etiquette sending,
            Etiquette replying) {}

    @AfterEach
    void closeFiles() throws IOException {
        for (FileChannel file : files) {
            file.close();
        }
    }

    private static Manners manners(String sign, double share, double windowS) {
        return new Manners(
                Optional.of(sign).filter(text -> !text.isEmpty()).map(CallSign::new),
                share == 0
                        ? Optional.empty()
                        : Optional.of(new DutyLimit(
                                share, windowS == 0 ? OptionalDouble.empty() : OptionalDouble.of(windowS))),
                Optional.empty());
    }

    private FileChannel open(String name) throws IOException {
        files.add(FileChannel.open(
                folder.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE));
        return files.get(files.size() - 1);
    }

    private Link start(int id, int bytes, boolean feedback, Manners ofSender, Manners ofReceiver) throws IOException {
        Files.write(folder.resolve("sent" + id), Fixtures.bytes(bytes, id));
        LatestFeedback heard = new LatestFeedback(PROFILE);
        LinkSender link = new LinkSender(
                SharedAir.settings(id),
                Wire.DRIVES,
                new FileSender(open("sent" + id), 0, 1, 0),
                feedback ? heard : null,
                id);
        BurstSender protocol = new BurstSender(
                PROFILE, link, 0, feedback ? TIMING : null, feedback ? Replies.reader(id, null, heard) : null);
        FileReceiver file = new FileReceiver(open("received" + id), null);
        SharedAir.End receiver = air.start(new Replier(
                PROFILE,
                back -> new LinkReceiver(PROFILE, file, back, OptionalInt.of(id), null, 2),
                () -> file.status() != FileReceiver.Status.INCOMPLETE,
                timeoutS,
                FeedbackSink.NONE,
                feedback ? new Replier.OverAir(TIMING, REPLIES) : null,
                0));
        SharedAir.End sender = air.start(protocol);
        return new Link(id, sender, receiver, protocol, sender.keep(ofSender), receiver.keep(ofReceiver));
    }

    private void assertDelivered(Link link) throws IOException {
        air.runUntil(() -> !link.sender.running && !link.receiver.running, 1000);
        assertEquals(Step.FINISHED, link.sender.outcome);
        assertEquals(Step.FINISHED, link.receiver.outcome);
        assertEquals(-1, Files.mismatch(folder.resolve("sent" + link.id), folder.resolve("received" + link.id)));
    }

    /** The fullest window ends with a burst. */
    private static double worstShare(SharedAir.End end, double windowS) {
        long window = PROFILE.samples(windowS);
        return end.keyings.stream()
                        .mapToLong(last -> end.keyings.stream()
                                .mapToLong(burst ->
                                        Math.max(0, Math.min(burst[1], last[1]) - Math.max(burst[0], last[1] - window)))
                                .sum())
                        .max()
                        .orElseThrow()
                / (double) window;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2})
    void bothNodesKeepATenthOfEveryWindowAndTheSenderUsesMostOfIt(double loss) throws IOException {
        air.loss = loss;
        Manners tenth = manners("", 0.1, 0);
        Link link = start(1, 800_000, true, tenth, tenth);
        assertDelivered(link);
        assertEquals(10, link.sending.tally().windowS());
        assertEquals(0.092, worstShare(link.sender, 10), 0.008);
        assertTrue(worstShare(link.receiver, 10) <= 0.1);
        assertEquals(worstShare(link.sender, 10), link.sending.tally().mostShare(), 0.003);
        assertTrue(link.protocol.airTimeS() > 20, "the rests count in the goodput");
    }

    /** The far node has no manners of its own, and a timeout of 30 s. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"true, 0.01, 0", "false, 0.01, 0", "true, 0, 0.005"})
    void aRestFarLongerThanTheTimeoutEndsNeitherNode(boolean feedback, double ofSender, double ofReceiver)
            throws IOException {
        Link link = start(
                1,
                ofSender == 0 ? 8_000_000 : feedback ? 400_000 : 200_000,
                feedback,
                manners("", ofSender, 100),
                manners("", ofReceiver, 60));
        assertDelivered(link);
        assertTrue((ofSender > 0 ? link.sending : link.replying).tally().restedS() > 45);
        assertTrue(
                ofSender > 0 ? worstShare(link.sender, 100) <= ofSender : worstShare(link.receiver, 60) <= ofReceiver);
        assertEquals(0, link.sender.collisions + link.receiver.collisions);
    }

    @Test
    void aSenderThatNeverComesBackIsGivenUpAfterItsRestAndTheTimeout() throws IOException {
        Link link = start(1, 1_000_000, true, manners("", 0.01, 100), Manners.NONE);
        air.run(10);
        link.sender.running = false;
        air.runUntil(() -> !link.receiver.running, 1000);
        assertEquals(Step.TIMED_OUT, link.receiver.outcome);
        assertEquals(100 + 30, air.nowS(), 3);
    }

    @Test
    void eachNodeIdentifiesAtBothEndsInTurnAndHearsTheOthersCallSign() throws IOException {
        Link link = start(1, 100_000, true, manners("N0CALL", 0.1, 0), manners("DL/N0CALL-7", 0.1, 0));
        assertDelivered(link);
        assertEquals(List.of("N0CALL"), link.receiver.callSigns.texts());
        assertEquals(List.of("DL/N0CALL-7"), link.sender.callSigns.texts());
        for (SharedAir.End end : List.of(link.sender, link.receiver)) {
            List<long[]> keyings = end.keyings;
            for (long[] burst : List.of(keyings.get(0), keyings.get(keyings.size() - 1))) {
                assertTrue(burst[1] - burst[0] > PROFILE.samples(4.4));
            }
        }
        for (long[] one : link.sender.keyings) {
            assertTrue(link.receiver.keyings.stream().noneMatch(other -> other[0] < one[1] && one[0] < other[1]));
        }
        assertEquals(2, link.sending.tally().identifications());
        assertEquals(0, link.sending.tally().restedS() + link.replying.tally().restedS());
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"2, true, 0.4", "2, false, 0.4", "3, true, 0.2"})
    void linksThatListenFirstShareOneFrequency(int count, boolean feedback, double leastShare) throws IOException {
        int bytes = feedback ? 2_000_000 : 700_000;
        Link alone = start(9, bytes, feedback, Manners.NONE, Manners.NONE);
        assertDelivered(alone);
        List<Link> links = new ArrayList<>();
        for (int id = 1; id <= count; id++) {
            links.add(start(id, bytes, feedback, LISTENING, feedback ? LISTENING : Manners.NONE));
            air.run(0.3);
        }
        for (Link link : links) {
            assertDelivered(link);
            double share = alone.protocol.airTimeS() / link.protocol.airTimeS();
            assertTrue(share > leastShare, "link " + link.id + " has " + share);
        }
    }

    @Test
    void aReceiverOutwaitsTheFirstMorseOfASenderThatItHasYetToHear() throws IOException {
        timeoutS = 2;
        assertDelivered(start(1, 1000, false, manners("N0CALL", 0, 0), Manners.NONE));
    }

    @Test
    void aReceiverOutwaitsALinkThatKeepsItsSenderOffTheAir() throws IOException {
        timeoutS = 2;
        Link polite = start(1, 300_000, true, LISTENING, LISTENING);
        air.runUntil(
                () -> polite.receiver.keyings.size() == 3
                        && polite.receiver.keyings.get(2)[1] < air.now,
                10);
        Link rude = start(2, 400_000, false, Manners.NONE, Manners.NONE);
        assertDelivered(rude);
        assertDelivered(polite);
        assertTrue(polite.sending.tally().deferredS() > 2 * timeoutS);
    }

    @Test
    void aBusyChannelKeepsTheTransmitterOffUntilPatienceEnds() throws IOException {
        air.jammed = true;
        Link link = start(1, 1000, true, LISTENING, LISTENING);
        assertThrows(ChannelBusy.class, () -> air.run(60));
        assertEquals(30.5, air.nowS(), 0.5);
        assertEquals(List.of(), link.sender.keyings);
    }

    @Test
    void aTunnelCarriesBothWaysWithinItsDutyCycleAndKeepsItsPeer() {
        List<SharedAir.Node> nodes = List.of(air.start(1), air.start(1));
        for (SharedAir.Node node : nodes) {
            node.keep(manners("", 0.1, 0));
            node.waiting = 800;
        }
        air.runUntil(() -> nodes.stream().allMatch(node -> node.received.size() == 800), 120);
        for (SharedAir.Node node : nodes) {
            assertEquals(800, node.received.size());
            assertEquals(1, node.duplex.pairs());
            assertEquals(0.09, worstShare(node, 10), 0.01);
        }
    }

    @Test
    void twoFullTunnelsThatListenFirstEachGetTheAir() {
        List<SharedAir.Node> nodes = List.of(air.start(1), air.start(1), air.start(2), air.start(2));
        for (SharedAir.Node node : nodes) {
            node.keep(LISTENING);
            node.waiting = Integer.MAX_VALUE;
        }
        air.run(20);
        int all = nodes.stream().mapToInt(node -> node.received.size()).sum();
        assertTrue(all > 4000, all + " datagrams");
        for (SharedAir.Node node : nodes) {
            assertTrue(node.received.size() > all / 8, node.received.size() + " of " + all);
        }
    }
}
