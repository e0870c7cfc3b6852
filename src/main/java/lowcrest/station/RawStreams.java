package lowcrest.station;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.Tuning;
import lowcrest.recording.RecordingWriter;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.Ring;
import lowcrest.station.warmup.WarmUp;
import org.jspecify.annotations.Nullable;

/** Raw samples between a radio and a file, with a ring between them so that a slow disk does not stall the radio. */
public record RawStreams(Radio radio, ReceiveCounters counters, Threading threading) {
    /** The writer saves its progress after so many naps, which take a tenth of a second. */
    private static final int NAPS_A_CHECKPOINT = 20;

    /** The most that is read ahead of a transmitter, which goes on for that long after its source has stalled. */
    private static final double READ_AHEAD_S = 0.3;

    /** A radio starts its stream with junk, which may clip. So much of it is kept out of a recording. */
    private static final double JUNK_S = 0.005;

    /** Writes the first {@code limit} samples after the junk, and marks where any were lost. If the radio fails, all that it gave is written. */
    public void record(long limit, RecordingWriter writer) {
        BooleanSupplier done = () -> counters.samples() >= limit;
        stream(limit, /* recording= */ true, writer, SampleSink.NONE, position -> {}, done);
    }

    /** Hands every sample to {@code sink}, and to the writer if there is one, until a real-time radio is done or a recording ends. */
    public void listen(@Nullable RecordingWriter writer, SampleSink sink, LongConsumer gaps, BooleanSupplier done) {
        stream(Long.MAX_VALUE, /* recording= */ false, writer, sink, gaps, done);
    }

    private void stream(
            long limit,
            boolean recording,
            @Nullable RecordingWriter writer,
            SampleSink sink,
            LongConsumer gaps,
            BooleanSupplier done) {
        Breaker breaker = new Breaker();
        double rateHz = radio.receiveTuning().map(Tuning::rateHz).orElse(0.0);
        AtomicLong junkLeft = new AtomicLong(recording ? Math.round(JUNK_S * rateHz) : 0);
        Consumer<SampleRing.Block> take = block -> {
            if (junkLeft.get() > 0) {
                junkLeft.addAndGet(-block.count);
                return;
            }
            int count = (int) Math.min(block.count, limit - counters.samples());
            if (writer != null) {
                block.passTo(writer, count);
            }
            if ((block.afterGap && count > 0) || block.afterOverrun) {
                gaps.accept(counters.samples());
            }
            sink.accept(block.samples, count);
            counters.heard(count, 0);
        };
        try (SampleRing ring = new SampleRing(radio.isRealTime(), rateHz, take, counters, threading, breaker)) {
            if (recording) {
                ring.drainBeforeFailing();
            }
            WarmUp.collectGarbage();
            ring.start();
            radio.startReceiving(ring);
            if (radio.isRealTime()) {
                try {
                    for (long naps = 1; !done.getAsBoolean(); naps++) {
                        breaker.check();
                        if (writer != null && naps % NAPS_A_CHECKPOINT == 0) {
                            writer.checkpoint();
                        }
                        LockSupport.parkNanos(5_000_000);
                    }
                } finally {
                    radio.stopReceiving();
                }
            }
            ring.awaitEnd();
        }
    }

    /**
     * Sends everything that {@code source} supplies, and leaves the transmitter on. The source fills a buffer and says with how many; 0
     * at the end.
     *
     * @param out the radio, behind its {@link RawConduct}
     */
    public static void play(
            ToIntFunction<Samples> source, double rateHz, Radio radio, SampleSink out, Threading threading) {
        int blocks = Integer.highestOneBit((int)
                Math.max(2, Math.min(SampleRing.REAL_TIME_BLOCKS, READ_AHEAD_S * rateHz / SampleRing.BLOCK_SAMPLES)));
        Breaker breaker = new Breaker();
        List<Consumer<SampleRing.Block>> send = List.of(block -> out.accept(block.samples, block.count));
        try (Ring<SampleRing.Block> ring =
                new Ring<>("play", blocks, SampleRing.Block::new, send, threading.waiting(), breaker)) {
            try {
                ring.start();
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
            } catch (RuntimeException e) {
                breaker.trip(e);
                radio.halt();
                throw e;
            }
        }
    }
}
