package lowcrest.pipeline;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import lowcrest.channel.Air;
import lowcrest.dsp.Samples;
import lowcrest.link.LinkReceiver;
import lowcrest.modem.Decoder;
import lowcrest.modem.Demodulator;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The receiving node. The radio's thread only copies into the first ring.
 *
 * <pre>
 *   radio ► [ tap ► search and demodulator ] ► [ decoder ► link ]
 * </pre>
 *
 * A live radio is never made to wait: when the ring is full its samples are dropped and counted, and the demodulator is told
 * of the gap. Any other radio waits, and loses nothing.
 */
public final class ReceiveNode implements AutoCloseable {
    private static final int BLOCK_SAMPLES = 8192;
    /** A quarter of a second at 8 MS/s. */
    private static final int LIVE_BLOCKS = 256;

    private static final int WAITING_BLOCKS = 32;
    private static final int FRAME_SLOTS = 8;

    private static final class Block {
        final Samples samples = new Samples(BLOCK_SAMPLES);
        int count;
        long lostBefore;
        boolean last;
    }

    /** A frame, or only word that the stream has reached {@code position}. */
    private static final class Slot {
        final ReceivedFrame frame;
        boolean hasFrame;
        long position;

        Slot(Profile profile) {
            frame = new ReceivedFrame(profile);
        }
    }

    private final Radio radio;
    private final Breaker breaker;
    private final Demodulator demodulator;
    private final Ring<Block> blocks;
    private final Ring<Slot> frames;
    private final ReceiveCounters counters = new ReceiveCounters();
    private final CountDownLatch ended = new CountDownLatch(1);
    private long position;

    /**
     * @param tap borrows every sample heard, before the receiver does
     * @param observer borrows each frame of this link, just after the link has
     */
    public ReceiveNode(
            Profile profile,
            LinkReceiver link,
            Radio radio,
            Air.Listener tap,
            Consumer<ReceivedFrame> observer,
            Threading threading,
            Breaker breaker) {
        this.radio = radio;
        this.breaker = breaker;
        Decoder decoder = new Decoder(profile);
        Consumer<Slot> decode = slot -> {
            if (slot.hasFrame) {
                decoder.decode(slot.frame);
            }
        };
        frames = new Ring<>(
                "decode",
                FRAME_SLOTS,
                () -> new Slot(profile),
                threading.pair(decode, slot -> deliver(slot, link, observer)),
                threading.waiting(),
                breaker);
        demodulator = new Demodulator(profile, new FrameOutput());
        Consumer<Block> search = block -> {
            tap.hear(block.samples, block.count);
            demodulate(block);
        };
        blocks = new Ring<>(
                "receive",
                radio.isLive() ? LIVE_BLOCKS : WAITING_BLOCKS,
                Block::new,
                List.of(search),
                threading.waiting(),
                breaker);
    }

    /** Any thread may read them, at any time. */
    public ReceiveCounters counters() {
        return counters;
    }

    public void start() {
        radio.startReceiving(new Intake());
    }

    /** Waits until the radio's stream has ended and all of it has been dealt with. */
    public void awaitEnd() {
        try {
            while (!ended.await(100, TimeUnit.MILLISECONDS)) {
                breaker.check();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            breaker.trip(e);
        }
        blocks.drain();
        frames.drain();
    }

    @Override
    public void close() {
        blocks.close();
        frames.close();
    }

    private void demodulate(Block block) {
        position += block.lostBefore + block.count;
        if (block.lostBefore > 0 || block.last) {
            demodulator.interrupt(block.lostBefore);
        }
        demodulator.accept(block.samples, 0, block.count);
        counters.heard(block.count, demodulator.unusableSamples());
        claim(/* hasFrame= */ false);
        frames.publish();
    }

    private Slot claim(boolean hasFrame) {
        Slot slot = frames.claim();
        slot.hasFrame = hasFrame;
        slot.position = position;
        return slot;
    }

    private void deliver(Slot slot, LinkReceiver link, Consumer<ReceivedFrame> observer) {
        if (!slot.hasFrame) {
            link.passed(slot.position);
        } else if (link.accept(slot.frame, slot.position)) {
            counters.count(slot.frame);
            observer.accept(slot.frame);
        } else {
            counters.countForeign();
        }
    }

    private final class FrameOutput implements Demodulator.Output {
        @Override
        public ReceivedFrame claim() {
            return ReceiveNode.this.claim(/* hasFrame= */ true).frame;
        }

        @Override
        public void publish() {
            frames.publish();
        }
    }

    private final class Intake implements SampleListener {
        private long lost;

        @Override
        public boolean samples(Samples samples, int count) {
            for (int done = 0; done < count && !breaker.isTripped(); done += BLOCK_SAMPLES) {
                int length = Math.min(BLOCK_SAMPLES, count - done);
                if (radio.isLive() && !blocks.hasRoom()) {
                    counters.lose(length, lost == 0);
                    lost += length;
                } else {
                    Block block = blocks.claim();
                    samples.copyTo(done, block.samples, 0, length);
                    publish(block, length, /* last= */ false);
                }
            }
            return !breaker.isTripped();
        }

        @Override
        public void ended(@Nullable RuntimeException failure) {
            try {
                if (failure != null) {
                    throw failure;
                }
                publish(blocks.claim(), 0, /* last= */ true);
            } catch (RuntimeException | Error e) {
                breaker.trip(e);
            } finally {
                ended.countDown();
            }
        }

        private void publish(Block block, int count, boolean last) {
            block.count = count;
            block.lostBefore = lost;
            block.last = last;
            lost = 0;
            blocks.publish();
        }
    }
}
