package lowcrest.pipeline;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import lowcrest.dsp.Samples;
import lowcrest.radio.LiveRadio;
import lowcrest.recording.Loss;
import lowcrest.recording.RecordingWriter;

/** Raw samples between a radio and a file, with a ring between them so that a slow disk does not stall the radio. */
public final class RawStreams {
    /** A tenth of a second. */
    private static final int NAPS_A_CHECKPOINT = 20;

    private RawStreams() {}

    /** Writes the first {@code limit} samples, and marks where any were lost. */
    public static void record(
            LiveRadio radio, long limit, RecordingWriter writer, ReceiveCounters counters, Threading threading) {
        Breaker breaker = new Breaker();
        Consumer<SampleRing.Block> write = block -> {
            int count = (int) Math.min(block.count, limit - counters.samples());
            if (block.afterGap && count > 0) {
                writer.markLoss(block.lostBefore, block.afterOverrun ? Loss.AT_LEAST : Loss.EXACT);
            } else if (block.afterOverrun && !block.afterGap) {
                writer.markLoss(0, Loss.NEARBY);
            }
            writer.write(block.samples, count);
            counters.heard(count, 0);
        };
        try (SampleRing ring = new SampleRing(radio.isLive(), write, counters, threading, breaker)) {
            WarmUp.collectGarbage();
            radio.startReceiving(ring);
            try {
                for (long naps = 1; counters.samples() < limit; naps++) {
                    breaker.check();
                    if (naps % NAPS_A_CHECKPOINT == 0) {
                        writer.checkpoint();
                    }
                    LockSupport.parkNanos(5_000_000);
                }
            } finally {
                radio.stopReceiving();
            }
            ring.awaitEnd();
        }
    }

    /** Sends everything that {@code source} supplies, as one burst. It fills a buffer and says with how many; 0 at the end. */
    public static void play(ToIntFunction<Samples> source, LiveRadio radio, Threading threading) {
        Breaker breaker = new Breaker();
        List<Consumer<SampleRing.Block>> send = List.of(block -> radio.transmit(block.samples, block.count));
        try (Ring<SampleRing.Block> ring =
                new Ring<>("play", SampleRing.LIVE_BLOCKS, SampleRing.Block::new, send, threading.waiting(), breaker)) {
            try {
                WarmUp.collectGarbage();
                SampleRing.Block block = ring.claim();
                for (block.count = source.applyAsInt(block.samples);
                        block.count > 0;
                        block.count = source.applyAsInt(block.samples)) {
                    breaker.check();
                    ring.publish();
                    block = ring.claim();
                }
                ring.drain();
                radio.endTransmission();
            } catch (RuntimeException e) {
                breaker.trip(e);
                radio.halt();
                throw e;
            }
        }
    }
}
