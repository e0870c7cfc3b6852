package lowcrest.pipeline;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import lowcrest.channel.Air;
import lowcrest.dsp.Samples;
import lowcrest.radio.LiveRadio;

/** Raw samples between a radio and a file, with a ring between them so that a slow disk does not stall the radio. */
public final class RawStreams {
    private RawStreams() {}

    /** Hands the first {@code limit} samples to {@code sink}. */
    public static void record(
            LiveRadio radio, long limit, Air.Listener sink, ReceiveCounters counters, Threading threading) {
        Breaker breaker = new Breaker();
        Consumer<SampleRing.Block> write = block -> {
            int count = (int) Math.min(block.count, limit - counters.samples());
            sink.hear(block.samples, count);
            counters.heard(count, 0);
        };
        try (SampleRing ring = new SampleRing(radio.isLive(), write, counters, threading, breaker)) {
            WarmUp.collectGarbage();
            radio.startReceiving(ring);
            try {
                while (counters.samples() < limit) {
                    breaker.check();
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
