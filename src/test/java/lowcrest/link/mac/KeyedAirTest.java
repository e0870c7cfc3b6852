package lowcrest.link.mac;

import static lowcrest.link.mac.SharedAir.PROFILE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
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
import lowcrest.link.auth.Key;
import lowcrest.link.manners.DutyLimit;
import lowcrest.link.manners.Manners;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links under a key, on a simulated clock, against recordings of themselves and against other keys. */
class KeyedAirTest {
    private static final int LINK_ID = 7;
    private static final Key KEY = new Key(Fixtures.bytes(16, 1));
    private static final Key OTHER = new Key(Fixtures.bytes(16, 2));
    private static final Replies REPLIES = new Replies(PROFILE, DriveSettings.LINEAR, KEY);

    @TempDir
    Path folder;

    private final SharedAir air = new SharedAir(1);
    private final List<FileChannel> files = new ArrayList<>();
    private long runs;
    private FileSender source;
    private FileReceiver sink;

    @AfterEach
    void closeFiles() throws IOException {
        for (FileChannel file : files) {
            file.close();
        }
    }

    private FileChannel open(byte[] contents) throws IOException {
        Path file = Files.write(folder.resolve("file" + files.size()), contents);
        files.add(FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE));
        return files.get(files.size() - 1);
    }

    private AirFeedback timing() {
        return new AirFeedback(!air.simultaneous, AirFeedback.USUAL_TURNAROUND_S, AirFeedback.USUAL_BURST_S);
    }

    private SharedAir.End sender(Key key, int bytes, boolean hasFeedback) throws IOException {
        LatestFeedback heard = new LatestFeedback(PROFILE);
        source = new FileSender(open(Fixtures.bytes(bytes, 1)), 0, 1, 0);
        LinkSender link = new LinkSender(
                SharedAir.settings(LINK_ID).withKey(key), Wire.DRIVES, source, hasFeedback ? heard : null, ++runs);
        return air.start(new BurstSender(
                PROFILE,
                link,
                0,
                hasFeedback ? timing() : null,
                hasFeedback ? Replies.reader(LINK_ID, key, heard) : null));
    }

    private SharedAir.End receiver(Key key, boolean replies) throws IOException {
        FileReceiver file = new FileReceiver(open(new byte[0]), null);
        sink = file;
        return air.start(new Replier(
                PROFILE,
                feedback -> new LinkReceiver(PROFILE, file, feedback, OptionalInt.empty(), key, ++runs),
                () -> file.status() != FileReceiver.Status.INCOMPLETE,
                30,
                FeedbackSink.NONE,
                replies ? new Replier.OverAir(timing(), REPLIES) : null,
                0));
    }

    private void assertDelivered(SharedAir.End sender, SharedAir.End receiver) {
        air.runUntil(() -> !sender.running && !receiver.running, 60);
        assertEquals(List.of(Step.FINISHED, Step.FINISHED), List.of(sender.outcome, receiver.outcome));
        assertEquals(source.sha256().orElseThrow(), sink.sha256().orElseThrow());
    }

    /** The reports that an end has sent. */
    private static List<Feedback> reports(SharedAir.End end) {
        List<Feedback> reports = new ArrayList<>();
        byte[] body = new byte[Feedback.maxBytes(PROFILE.subcarriers())];
        for (SharedAir.Flight flight : end.sent) {
            Feedback report = new Feedback(PROFILE.subcarriers());
            if (report.decode(
                    body,
                    Records.take(
                            Records.FEEDBACK,
                            flight.payload().array(),
                            flight.payload().capacity(),
                            body))) {
                reports.add(report);
            }
        }
        return reports;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileArrivesThoughAFifthOfAllFramesAreLost(boolean simultaneous) throws IOException {
        air.loss = 0.2;
        air.simultaneous = simultaneous;
        assertDelivered(sender(KEY, 1_000_000, true), receiver(KEY, true));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eitherEndMayBeStartedAgain(boolean theSender) throws IOException {
        SharedAir.End sender = sender(KEY, 1_500_000, true);
        SharedAir.End receiver = receiver(KEY, true);
        air.runUntil(() -> sink.receivedBytes() > 200_000, 10);
        (theSender ? sender : receiver).kill();
        assertDelivered(theSender ? sender(KEY, 1_500_000, true) : sender, theSender ? receiver : receiver(KEY, true));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSessionPlayedToAReceiverDrawsOnlyAFewChallenges(boolean simultaneous) throws IOException {
        air.simultaneous = simultaneous;
        SharedAir.End recorded = sender(KEY, 500_000, true);
        assertDelivered(recorded, receiver(KEY, true));

        SharedAir.End victim = receiver(KEY, true);
        double startS = air.nowS();
        for (int pass = 0; pass < 5; pass++) {
            air.run(air.playAgain(recorded.sent, victim));
        }
        List<Feedback> drawn = reports(victim);
        assertEquals(0, sink.receivedBytes());
        assertFalse(drawn.isEmpty());
        assertTrue(drawn.size() <= 2 * Mac.COPIES * (air.nowS() - startS + 1), drawn.size() + " frames");
        assertTrue(drawn.stream().allMatch(report -> report.session == 0 && !report.acknowledges(0)));
        assertDelivered(sender(KEY, 30_000, true), victim); // it has not been bound to the recording's file
    }

    @Test
    void theSameRecordingDeliversWithNoKeySinceNothingIsHidden() throws IOException {
        SharedAir.End recorded = sender(KEY, 100_000, true);
        assertDelivered(recorded, receiver(KEY, true));
        air.run(1 + air.playAgain(recorded.sent, receiver(null, false)));
        assertTrue(sink.isDelivered());
    }

    @Test
    void aSessionPlayedToItsOwnReceiverDrawsNothingMore() throws IOException {
        SharedAir.End sender = sender(KEY, 5_000_000, true);
        SharedAir.End receiver = receiver(KEY, true);
        air.run(3);
        sender.kill();
        air.run(1);
        int before = receiver.sent.size();
        air.run(1 + air.playAgain(sender.sent, receiver));
        assertTrue(before > 0);
        assertEquals(before, receiver.sent.size());
    }

    @Test
    void repliesPlayedToASenderAcknowledgeNothing() throws IOException {
        SharedAir.End recorded = receiver(KEY, true);
        assertDelivered(sender(KEY, 100_000, true), recorded);

        SharedAir.End victim = sender(KEY, 100_000, true);
        air.run(4);
        long keyed = victim.keyedSamples;
        double startS = air.nowS();
        while (victim.running) {
            air.run(air.playAgain(recorded.sent, victim));
        }
        assertEquals(Step.TIMED_OUT, victim.outcome);
        assertEquals(0, source.bytes());
        assertTrue(victim.keyedSamples - keyed < PROFILE.samples(0.05 * (air.nowS() - startS)));
    }

    /** The sender's rests outlast the receiver's timeout, so the file arrives only if the notices of them are believed. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyANoticeUnderTheKeyIsWaitedFor(boolean signed) throws IOException {
        SharedAir.End sender = sender(KEY, 600_000, true);
        SharedAir.End receiver = receiver(KEY, true);
        air.key = signed ? KEY : OTHER;
        sender.keep(new Manners(
                Optional.empty(), Optional.of(new DutyLimit(0.025, OptionalDouble.of(40))), Optional.empty()));
        air.key = KEY;
        receiver.keep(Manners.NONE);
        air.runUntil(() -> !receiver.running, 200);
        assertEquals(signed ? Step.FINISHED : Step.TIMED_OUT, receiver.outcome);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void anotherKeyOrNoneDeliversNothingAndDrawsNothing(boolean hasKey, boolean hasFeedback) throws IOException {
        sender(hasKey ? OTHER : null, 50_000, hasFeedback);
        SharedAir.End receiver = receiver(KEY, hasFeedback);
        air.run(5);
        assertEquals(0, sink.receivedBytes());
        assertEquals(0, receiver.keyedSamples);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aOneWayFileIsTakenOnlyByAReceiverThatCannotChallenge(boolean replies) throws IOException {
        sender(KEY, 50_000, false);
        receiver(KEY, replies);
        air.run(3);
        assertEquals(replies ? 0 : 50_000, sink.receivedBytes());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTunnelCarriesItsOwnDatagramsAndNoneOfARecordingOrOfAnotherKey(boolean simultaneous) {
        air.simultaneous = simultaneous;
        air.loss = 0.1;
        air.key = KEY;
        SharedAir.Node first = air.start(1);
        SharedAir.Node second = air.start(1);
        first.waiting = 300;
        second.waiting = 300;
        air.runUntil(() -> first.received.size() + second.received.size() == 600, 30);
        assertEquals(600, first.received.size() + second.received.size());

        second.kill();
        SharedAir.Node third = air.start(1);
        third.waiting = 10;
        air.runUntil(() -> first.received.size() == 310, 20);
        assertEquals(310, first.received.size());

        first.kill();
        third.kill();
        SharedAir.Node victim = air.start(1);
        air.key = OTHER;
        air.start(1).waiting = 10;
        double playedS = air.playAgain(first.sent, victim);
        air.run(playedS);
        assertEquals(0, victim.duplex.pairs());
        assertEquals(List.of(), victim.received);
        assertEquals(List.of(), reports(victim));
        assertTrue(victim.keyedSamples < PROFILE.samples(0.1 * playedS), victim.keyedSamples + " samples");
    }
}
