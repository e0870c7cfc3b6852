package lowcrest.station;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.Waiting;
import lowcrest.station.watch.Watch;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StationTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final LinkSettings AUTO =
            new LinkSettings(PROFILE, 1, ModeChoices.auto(ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE), 0, 16, 1);

    @TempDir
    Path folder;

    private SimulatedLink.Result transfer(
            Threading threading, double delayS, Consumer<OutgoingFrame> observer, SampleSink tap) throws IOException {
        Path input = Files.write(folder.resolve("in"), Fixtures.bytes(60_000, 1));
        SimulatedLink link = new SimulatedLink(
                AUTO,
                DriveSettings.LINEAR,
                TrueAmplifier.steady(Amplifier.NONE),
                AirSettings.cheap(ChannelModel.ETU, 20, 14),
                new SimulatedLink.WayBack(true, delayS, 0.3),
                5,
                observer);
        try (FileChannel in = FileChannel.open(input);
                FileChannel out = FileChannel.open(
                        Files.createTempFile(folder, "out", ""), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            return link.run(new FileSender(in, 0, 1, 0), new FileReceiver(out, null), tap, threading);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01})
    void oneSeedGivesOneResultWhateverTheThreadsDo(double delayS) throws IOException {
        Set<List<String>> histories = new HashSet<>();
        for (Threading threading : List.of(
                new Threading(Waiting.BLOCKING, 1, Watch.NONE),
                new Threading(Waiting.BLOCKING, 16, Watch.NONE),
                new Threading(Waiting.SLEEPING, 2, Watch.NONE),
                new Threading(Waiting.YIELDING, 2, Watch.NONE))) {
            List<String> history = new ArrayList<>();
            SimulatedLink.Result result = transfer(
                    threading,
                    delayS,
                    frame -> history.add(frame.startSample + " " + frame.plan.mode),
                    (samples, count) -> {});
            assertTrue(result.deliveredAtS() > 0);
            history.add(result.deliveredAtS() + " " + result.heard().snrDb());
            histories.add(history);
        }
        assertEquals(1, histories.size());
    }

    @Test
    void feedbackArrivesExactlyItsDelayLater() {
        SimulatedFeedback feedback =
                new SimulatedFeedback(PROFILE, SimulatedLink.WayBack.USUAL, 1, position -> position, new Breaker());
        feedback.send(500, new byte[] {42}, 1);
        feedback.passed(500);
        assertEquals(0, feedback.poll(80_499, new byte[1]));
        assertEquals(1, feedback.poll(80_500, new byte[1]));
    }

    @Test
    void aFailureInEitherNodeEndsTheRunAndItsThreads() {
        RuntimeException failure = new UncheckedIOException(new IOException("disk full"));
        Threading threading = Threading.of(Waiting.BLOCKING);
        Consumer<OutgoingFrame> failingSender = frame -> {
            throw failure;
        };
        SampleSink failingReceiver = (samples, count) -> {
            throw failure;
        };
        assertSame(
                failure,
                assertThrows(
                        RuntimeException.class,
                        () -> transfer(threading, 0.01, failingSender, (samples, count) -> {})));
        assertSame(
                failure,
                assertThrows(RuntimeException.class, () -> transfer(threading, 0.01, frame -> {}, failingReceiver)));
        assertTrue(Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().matches("lowcrest-(transmit|receive|decode).*")));
    }

    /** The first stage is held until the radio has offered far more than the ring holds. */
    @Test
    void aLiveRadioIsNeverHeldUpAndItsLossesAreCounted() {
        CountDownLatch offered = new CountDownLatch(1);
        Radio live = new Radio() {
            @Override
            public void transmit(Samples frame, int count) {}

            @Override
            public void idle(int count) {}

            @Override
            public void endTransmission() {}

            @Override
            public void startReceiving(SampleListener listener) {
                Samples run = Fixtures.noise(10_000, 1);
                IntStream.range(0, 1000).forEach(n -> listener.samples(run, 10_000));
                offered.countDown();
                listener.ended(null);
            }

            @Override
            public boolean isRealTime() {
                return true;
            }
        };
        SampleSink held = (samples, count) -> assertDoesNotThrow(() -> offered.await());
        LinkReceiver link = new LinkReceiver(PROFILE, (number, data, at, length) -> {}, FeedbackSink.NONE);
        Station listener = new Station(PROFILE, live, Threading.of(Waiting.BLOCKING), new Breaker());
        try (ReceiveNode node = new ReceiveNode(listener, link, held, frame -> {}, null)) {
            node.start();
            node.awaitEnd();
            assertEquals(1, node.counters().overruns());
            assertEquals(10_000_000, node.counters().samples() + node.counters().lostSamples());
        }
    }
}
