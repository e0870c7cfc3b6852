package lowcrest.lab.pa;

import java.util.concurrent.atomic.AtomicLong;
import lowcrest.dsp.Samples;
import lowcrest.pipeline.WarmUp;
import lowcrest.radio.LiveRadio;
import lowcrest.radio.SampleListener;
import org.jspecify.annotations.Nullable;

/** Loops on real radios. The receiver runs throughout, and the transmitter only while a capture is made. */
public final class LiveLoop implements AveragingRig.Radios {
    /** Longer than both radios' queues, so that what is captured was sent in this burst. */
    private static final double SETTLE_S = 0.4;

    /** Gaps restart a capture; after this many of its lengths it is given up. */
    private static final int MOST_LENGTHS = 4;

    private final LiveRadio transmitter;
    private final double sampleRateHz;
    private final AtomicLong overruns = new AtomicLong();
    private volatile @Nullable Capture capture;
    private volatile @Nullable RuntimeException failure;

    /** Starts the receiver. The two may be one full-duplex radio. */
    public LiveLoop(LiveRadio transmitter, LiveRadio receiver, double sampleRateHz) {
        this.transmitter = transmitter;
        this.sampleRateHz = sampleRateHz;
        receiver.startReceiving(new Listener());
    }

    /** No capture holds one. */
    public long overruns() {
        return overruns.get();
    }

    @Override
    public Samples capture(Samples loop, int count) {
        Capture next = new Capture(count);
        WarmUp.collectGarbage();
        double settleSamples = SETTLE_S * sampleRateHz;
        long startNs = System.nanoTime();
        try {
            for (long sent = 0; !next.isFull(); sent += loop.capacity()) {
                RuntimeException lost = failure;
                if (lost != null) {
                    throw lost;
                } else if (sent > 3 * settleSamples + (double) MOST_LENGTHS * count) {
                    throw new Rig.Failure(
                            "the receiver kept losing samples; lower --rate or --averages, or free the processor");
                }
                if (System.nanoTime() - startNs > SETTLE_S * 1e9) {
                    capture = next;
                }
                transmitter.transmit(loop, loop.capacity());
            }
            transmitter.endTransmission();
        } catch (RuntimeException | Error e) {
            transmitter.halt();
            throw e;
        } finally {
            capture = null;
        }
        return next.samples();
    }

    private final class Listener implements SampleListener {
        @Override
        public boolean samples(Samples samples, int count) {
            Capture current = capture;
            if (current != null) {
                current.add(samples, count);
            }
            return true;
        }

        @Override
        public void gap() {
            Capture current = capture;
            if (current != null) {
                current.restart();
            }
        }

        @Override
        public void overran(long times) {
            if (capture != null) {
                overruns.addAndGet(times);
                gap();
            }
        }

        @Override
        public void ended(@Nullable RuntimeException cause) {
            failure = cause;
        }
    }
}
