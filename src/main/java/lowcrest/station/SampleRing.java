package lowcrest.station;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import lowcrest.dsp.Loss;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.radio.SampleListener;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.Ring;
import org.jspecify.annotations.Nullable;

/**
 * The ring that a radio's samples are copied into. A real-time radio is never made to wait: when the ring is full its samples are
 * dropped and counted, and the stage behind is told of the gap. Any other radio waits, and loses nothing.
 */
public final class SampleRing implements SampleListener, AutoCloseable {
    /** A quarter of a second at 8 MS/s. */
    static final int REAL_TIME_BLOCKS = 256;

    /** Above this rate the ring is four times as long. */
    private static final double FAST_HZ = 10e6;

    private static final int WAITING_BLOCKS = 32;
    static final int BLOCK_SAMPLES = 8192;

    /** A HackRF's buffer, and a little more. */
    private static final int RECENT_BLOCKS = 18;

    public static final class Block {
        public Samples samples = new Samples(BLOCK_SAMPLES);
        public int count;
        /** Whether the stream broke or ended just before this block. */
        public boolean afterGap;
        /** How many samples that cost, if it is known. */
        long lostBefore;
        /** Whether the radio has told of a loss of its own since the block before. It never says how large. */
        boolean afterOverrun;

        /** Hands the block's first {@code length} samples to a sink, after telling it of any loss before them. */
        void passTo(SampleSink sink, int length) {
            if (afterGap && length > 0) {
                sink.gap(lostBefore, afterOverrun ? Loss.AT_LEAST : Loss.EXACT);
            } else if (afterOverrun && !afterGap) {
                sink.gap(0, Loss.NEARBY);
            }
            sink.accept(samples, length);
        }
    }

    private final boolean realTime;
    private final ReceiveCounters counters;
    private final Breaker breaker;
    private final Ring<Block> ring;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final Block[] recent = new Block[RECENT_BLOCKS];
    private long published;
    private volatile boolean drainsBeforeFailing;
    private boolean broken;
    private boolean overran;
    private long lost;

    public SampleRing(
            boolean realTime,
            double rateHz,
            Consumer<Block> stage,
            ReceiveCounters counters,
            Threading threading,
            Breaker breaker) {
        this.realTime = realTime;
        this.counters = counters;
        this.breaker = breaker;
        ring = new Ring<>(
                "receive",
                realTime ? (rateHz > FAST_HZ ? 4 : 1) * REAL_TIME_BLOCKS : WAITING_BLOCKS,
                Block::new,
                List.of(threading.watch().showing(stage)),
                threading.waiting(),
                breaker);
        threading.watch().showSamples(ring, realTime, counters);
    }

    /** Starts the stage's thread. */
    public void start() {
        ring.start();
    }

    /** Returns whether the stage has had everything that has arrived. */
    boolean isDrained() {
        return ring.filled() == 0;
    }

    /** If the radio fails, the stage first gets what has already arrived. That delays the news, so no node that sends may ask it. */
    void drainBeforeFailing() {
        drainsBeforeFailing = true;
    }

    @Override
    public boolean samples(Samples samples, int count) {
        for (int done = 0; done < count && !breaker.isTripped(); done += BLOCK_SAMPLES) {
            int length = Math.min(BLOCK_SAMPLES, count - done);
            if (realTime && !ring.hasRoom()) {
                counters.lose(length, lost == 0 ? 1 : 0);
                lost += length;
                broken = true;
            } else {
                Block block = claimWarm();
                samples.copyTo(done, block.samples, 0, length);
                publish(block, length);
            }
        }
        return !breaker.isTripped();
    }

    @Override
    public void gap() {
        broken = true;
    }

    @Override
    public void overran(long times) {
        counters.lose(0, times);
        overran = true;
    }

    @Override
    public void ended(@Nullable RuntimeException failure) {
        try {
            if (failure != null) {
                if (drainsBeforeFailing) {
                    ring.drain();
                }
                throw failure;
            }
            // A frame that a real-time radio was stopped in is no bad frame.
            broken = !realTime;
            if (!realTime || ring.hasRoom()) {
                publish(ring.claim(), 0);
            }
        } catch (RuntimeException | Error e) {
            breaker.trip(e);
        } finally {
            ended.countDown();
        }
    }

    /** Whether a real-time radio has got well ahead of the stage. */
    boolean isBehind() {
        return realTime && ring.isBehind();
    }

    /** Waits until the stream has ended and the stage has had all of it. */
    public void awaitEnd() {
        try {
            while (!ended.await(100, TimeUnit.MILLISECONDS)) {
                breaker.check();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            breaker.trip(e);
        }
        ring.drain();
    }

    @Override
    public void close() {
        ring.close();
    }

    /** A long ring is far larger than the processor's caches. So while the stage keeps up, the same few buffers move along it. */
    private Block claimWarm() {
        Block block = ring.claim();
        if (published >= RECENT_BLOCKS && ring.filled() < RECENT_BLOCKS) {
            Block done = recent[(int) (published % RECENT_BLOCKS)];
            Samples warm = done.samples;
            done.samples = block.samples;
            block.samples = warm;
        }
        return block;
    }

    private void publish(Block block, int count) {
        recent[(int) (published++ % RECENT_BLOCKS)] = block;
        block.count = count;
        block.afterGap = broken;
        block.lostBefore = lost;
        block.afterOverrun = overran;
        overran = false;
        broken = false;
        lost = 0;
        ring.publish();
    }
}
