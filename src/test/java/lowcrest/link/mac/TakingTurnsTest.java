package lowcrest.link.mac;

import static lowcrest.link.mac.SharedAir.PROFILE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.frame.FrameHeader;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file's sender and its receiver, with feedback over the air, on a simulated clock. */
class TakingTurnsTest {
    private static final int LINK_ID = 7;
    private static final Replies REPLIES = new Replies(PROFILE, DriveSettings.LINEAR, null);

    @TempDir
    Path folder;

    private final SharedAir air = new SharedAir(1);
    private final List<FileChannel> files = new ArrayList<>();

    @AfterEach
    void closeFiles() throws IOException {
        for (FileChannel file : files) {
            file.close();
        }
    }

    private AirFeedback timing() {
        return new AirFeedback(!air.simultaneous, AirFeedback.USUAL_TURNAROUND_S, AirFeedback.USUAL_BURST_S);
    }

    private FileChannel open(String name) throws IOException {
        files.add(FileChannel.open(
                folder.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE));
        return files.get(files.size() - 1);
    }

    private SharedAir.End sender(int bytes, boolean hasFeedback) throws IOException {
        Files.write(folder.resolve("sent"), Fixtures.bytes(bytes, 1));
        LatestFeedback heard = new LatestFeedback(PROFILE);
        LinkSender link = new LinkSender(
                SharedAir.settings(LINK_ID),
                Wire.DRIVES,
                new FileSender(open("sent"), 0, 1, 0),
                hasFeedback ? heard : null,
                1);
        return air.start(new BurstSender(
                PROFILE,
                link,
                0,
                hasFeedback ? timing() : null,
                hasFeedback ? Replies.reader(LINK_ID, null, heard) : null));
    }

    private Replier replier(boolean replies) throws IOException {
        FileReceiver file = new FileReceiver(open("received"), null);
        return new Replier(
                PROFILE,
                feedback -> new LinkReceiver(PROFILE, file, feedback, OptionalInt.empty(), null, 2),
                () -> file.status() != FileReceiver.Status.INCOMPLETE,
                30,
                FeedbackSink.NONE,
                replies ? new Replier.OverAir(timing(), REPLIES) : null,
                0);
    }

    private void assertDelivered(SharedAir.End sender, SharedAir.End receiver) throws IOException {
        air.runUntil(() -> !sender.running && !receiver.running, 60);
        assertEquals(Step.FINISHED, sender.outcome);
        assertEquals(Step.FINISHED, receiver.outcome);
        assertArrayEquals(Files.readAllBytes(folder.resolve("sent")), Files.readAllBytes(folder.resolve("received")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eitherMayStartFirstAndTheyNeverTalkAtOnce(boolean senderFirst) throws IOException {
        SharedAir.End first = senderFirst ? sender(1_000_000, true) : air.start(replier(true));
        air.run(5);
        SharedAir.End second = senderFirst ? air.start(replier(true)) : sender(1_000_000, true);
        assertDelivered(senderFirst ? first : second, senderFirst ? second : first);
        assertEquals(0, first.collisions + second.collisions);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFifthOfAllFramesMayBeLost(boolean simultaneous) throws IOException {
        air.loss = 0.2;
        air.simultaneous = simultaneous;
        assertDelivered(sender(300_000, true), air.start(replier(true)));
    }

    /** The file is a few frames long, and all of them arrive. */
    @ParameterizedTest
    @CsvSource({"-5, true", "-2, false"})
    void onlyAFaintLinkFillsAShortBurstWithRepeats(double snrDb, boolean repeats) throws IOException {
        air.reportSnrDb(snrDb);
        SharedAir.End sender = sender(3000, true);
        assertDelivered(sender, air.start(replier(true)));
        assertEquals(repeats, sender.dataFrames > 6, sender.dataFrames + " frames");
    }

    @Test
    void aOneWayReceiverNeverTransmits() throws IOException {
        SharedAir.End receiver = air.start(replier(false));
        assertDelivered(sender(100_000, false), receiver);
        assertEquals(0, receiver.keyedSamples);
    }

    @Test
    void aReceiverThatHearsNothingNeverTransmits() throws IOException {
        SharedAir.End receiver = air.start(replier(true));
        assertEquals(30, air.runUntil(() -> !receiver.running, 60), 0.01);
        assertEquals(Step.TIMED_OUT, receiver.outcome);
        assertEquals(0, receiver.keyedSamples);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whenItsReceiverVanishesASenderStopsItsDataAndKeepsTheDutyCycle(boolean simultaneous) throws IOException {
        air.simultaneous = simultaneous;
        SharedAir.End sender = sender(10_000_000, true);
        SharedAir.End receiver = air.start(replier(true));
        air.run(2);
        receiver.running = false;
        air.run(4);
        assertTrue(
                sender.keyedSamples > PROFILE.samples(2),
                sender.keyedSamples + " samples of " + sender.dataFrames + " data frames");
        long keyed = sender.keyedSamples;
        double callingS = air.runUntil(() -> !sender.running, 60);
        assertEquals(Step.TIMED_OUT, sender.outcome);
        assertTrue(sender.lastDataEnd <= PROFILE.samples(2 + 3), "data until sample " + sender.lastDataEnd);
        assertEquals(0.04, (double) (sender.keyedSamples - keyed) / PROFILE.samples(callingS), 0.005);
    }

    @Test
    void aYieldThatIsHeardDuringAReplyGetsItsOwn() throws IOException {
        Replier replier = replier(true);
        OutgoingFrame out = REPLIES.newFrame();
        long turnaround = PROFILE.samples(AirFeedback.USUAL_TURNAROUND_S);
        replier.accept(yielding(0), 0, 0);
        assertEquals(Step.WAIT, replier.next(turnaround - 1, out));
        assertEquals(Step.SEND, replier.next(turnaround, out));
        replier.accept(yielding(1), 0, turnaround); // a copy of the first
        assertEquals(List.of(Step.SEND, Step.SEND, Step.END_BURST, Step.WAIT), steps(replier, 3 * turnaround, 4));

        replier.accept(yielding(10), 0, 3 * turnaround);
        assertEquals(Step.SEND, replier.next(4 * turnaround, out));
        replier.accept(yielding(20), 0, 4 * turnaround);
        assertEquals(List.of(Step.SEND, Step.SEND, Step.END_BURST, Step.SEND), steps(replier, 5 * turnaround, 4));
    }

    private static List<Step> steps(Mac mac, long now, int count) {
        return Stream.generate(() -> mac.next(now, REPLIES.newFrame()))
                .limit(count)
                .toList();
    }

    private static ReceivedFrame yielding(int number) {
        ReceivedFrame frame = new ReceivedFrame(PROFILE);
        Arrays.fill(frame.channel.gain, 100);
        Arrays.fill(frame.channel.noise, 1);
        frame.status = ReceivedFrame.Status.GOOD;
        frame.header.turn = FrameHeader.Turn.YIELD;
        frame.header.frameNumber = number;
        return frame;
    }
}
