package lowcrest.station;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lowcrest.dsp.SampleSink;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.link.FrameSink;
import lowcrest.modem.Demodulator;
import lowcrest.modem.FrameDetail;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.Ring;
import lowcrest.station.ring.RingGauge;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The receiving node. The radio's thread only copies into the first ring.
 *
 * <pre>
 *   radio ► [ search and demodulator ] ► [ decoders, side by side ► link ]
 * </pre>
 */
public final class ReceiveNode implements AutoCloseable {
    private static final int FRAME_SLOTS = 8;
    private static final int REPLY_SLOTS = 4;

    /** A profile whose longest frame takes more than this has fewer slots, and one decoder at most, to save memory. */
    private static final int LONG_FRAME_BYTES = 7 << 20;

    private static final int LONG_FRAME_SLOTS = 2;

    /** A frame, or only word that the stream has reached {@code position}. */
    private static final class Slot {
        final ReceivedFrame frame;
        boolean hasFrame;
        long framesBefore;
        long position;

        Slot(Profile profile) {
            frame = new ReceivedFrame(profile);
        }
    }

    private final Radio radio;
    private final ReceiveChain chain;
    private final SampleRing blocks;
    private final Ring<Slot> frames;
    private final ReceiveCounters counters;
    private final @Nullable ReceiveTap shown;
    private long position;
    private long framesFound;

    /**
     * Stages on a station's radio and threads, which count into its counters and hand each frame to the link.
     *
     * @param tap borrows every sample heard, before the receiver does, and is told of losses
     * @param observer borrows each frame of this link, just after the link has
     * @param owner if given, the link gets frames only when this thread calls {@link #deliverOne}, for which it is woken. Otherwise it
     *     gets them on a thread of the stages
     */
    public ReceiveNode(
            Station station, FrameSink link, SampleSink tap, Consumer<ReceivedFrame> observer, @Nullable Thread owner) {
        this(station, link, tap, observer, owner, /* hearsData= */ true);
    }

    /** A node that hears only replies has fewer slots, and keeps no failed frames, since a reply is never sent again. */
    ReceiveNode(
            Station station,
            FrameSink link,
            SampleSink tap,
            Consumer<ReceivedFrame> observer,
            @Nullable Thread owner,
            boolean hearsData) {
        Profile profile = station.profile;
        Threading threading = station.threading;
        radio = station.radio;
        counters = station.heard();
        shown = threading.watch().receiver();

        Consumer<Slot> delivery = slot -> deliver(slot, link, observer);
        boolean longFrames = FrameLayout.bufferBytes(profile) > LONG_FRAME_BYTES;
        int decoders =
                Math.max(owner == null ? 0 : 1, Math.min(longFrames ? 1 : Integer.MAX_VALUE, threading.decoders()));
        chain = ReceiveChain.staged(profile, Math.max(1, decoders), /* harq= */ hearsData, new FrameOutput());
        List<Consumer<Slot>> crew = IntStream.range(0, decoders)
                .mapToObj(turn -> decoder(turn, decoders))
                .toList();
        Consumer<Slot> last = decoders == 0 ? decoder(0, 1).andThen(delivery) : delivery;
        frames = new Ring<>(
                "decode",
                longFrames ? LONG_FRAME_SLOTS : hearsData ? FRAME_SLOTS : REPLY_SLOTS,
                () -> new Slot(profile),
                crew,
                owner == null ? List.of(last) : List.of(),
                owner == null ? null : last,
                threading.waiting(),
                station.breaker);
        List<String> stages = new ArrayList<>(
                IntStream.rangeClosed(1, decoders).mapToObj(n -> "decoder " + n).toList());
        if (owner == null) {
            stages.add(decoders == 0 ? "decoder and link" : "link");
        } else {
            frames.wake(owner);
        }
        threading.watch().show(frames, "frames to decode", RingGauge.Kind.WAITS, stages, null);

        Consumer<SampleRing.Block> search = block -> {
            block.passTo(tap, block.count);
            demodulate(block);
        };
        blocks = new SampleRing(
                radio.isRealTime(), profile.sampleRateHz(), search, counters, threading, station.breaker);
    }

    /** Returns one of several decoders, which take the frames in turn. */
    private Consumer<Slot> decoder(int turn, int turns) {
        return slot -> {
            if (slot.hasFrame && slot.framesBefore % turns == turn) {
                chain.decode(turn, slot.frame);
            }
        };
    }

    /** Any thread may read them, at any time. */
    public ReceiveCounters counters() {
        return counters;
    }

    /** Before the start: no frame gets a second look, as on a slow machine. */
    void skipRefining() {
        chain.skipRefining();
    }

    /** Starts the stages' threads, and then the radio. */
    public void start() {
        frames.start();
        blocks.start();
        radio.startReceiving(blocks);
    }

    /** Hands the next decoded frame to the link, on the owner's thread, and returns whether there was one. */
    boolean deliverOne() {
        return frames.poll();
    }

    /** Returns whether the link has had everything that the radio has given. */
    boolean isDrained() {
        return blocks.isDrained() && frames.filled() == 0;
    }

    /** Waits until the radio's stream has ended and all of it has been dealt with. */
    public void awaitEnd() {
        blocks.awaitEnd();
        frames.drain();
    }

    @Override
    public void close() {
        blocks.close();
        frames.close();
    }

    /** Only sample time needs word of every block; on a real-time radio that would wake the decoder for nothing. */
    private void demodulate(SampleRing.Block block) {
        position += block.lostBefore + block.count;
        if (block.afterGap) {
            chain.interrupt(block.lostBefore);
        }
        chain.accept(block.samples, 0, block.count);
        counters.heard(block.count, chain.unusableSamples());
        counters.missed(chain.unreadSyncs(), chain.mirroredFrames(), radio.clippedSamples());
        if (!radio.isRealTime()) {
            claim(/* hasFrame= */ false);
            frames.publish();
        }
    }

    private Slot claim(boolean hasFrame) {
        Slot slot = frames.claim();
        slot.hasFrame = hasFrame;
        slot.frame.hurried = blocks.isBehind();
        slot.framesBefore = hasFrame ? framesFound++ : framesFound;
        slot.position = position;
        return slot;
    }

    private void deliver(Slot slot, FrameSink link, Consumer<ReceivedFrame> observer) {
        if (!slot.hasFrame) {
            link.passed(slot.position);
            return;
        }
        chain.combine(slot.frame);
        slot.frame.unauthentic = false;
        counters.callSigns.add(slot.frame);
        if (link.accept(slot.frame, slot.position)) {
            counters.count(slot.frame);
            if (shown != null) {
                shown.count(slot.frame);
            }
            observer.accept(slot.frame);
        } else if (slot.frame.unauthentic) {
            counters.countUnauthentic();
        } else if (slot.frame.header.turn != FrameHeader.Turn.REPLY) {
            counters.countForeign();
        }
    }

    private final class FrameOutput implements Demodulator.Output {
        private @Nullable ReceivedFrame frame;
        private @Nullable FrameDetail detail;

        @Override
        public ReceivedFrame claim() {
            frame = ReceiveNode.this.claim(/* hasFrame= */ true).frame;
            detail = null;
            return frame;
        }

        @Override
        public @Nullable FrameDetail detail() {
            detail = shown == null ? null : shown.wantedDetail();
            return detail;
        }

        @Override
        public void publish() {
            if (shown != null && frame != null && detail != null && frame.header.turn != FrameHeader.Turn.REPLY) {
                shown.show(frame, detail);
            }
            frames.publish();
        }
    }
}
