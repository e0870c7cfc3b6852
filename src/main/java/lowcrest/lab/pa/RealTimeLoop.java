package lowcrest.lab.pa;

import java.util.concurrent.atomic.AtomicLong;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.station.RawConduct;
import lowcrest.station.warmup.WarmUp;
import org.jspecify.annotations.Nullable;

/** Loops on real radios. The receiver runs throughout, and the transmitter only while a capture is made. */
public final class RealTimeLoop implements AveragingRig.Radios {
    /** Longer than both radios' queues, so that what is captured was sent in this burst. */
    private static final double SETTLE_S = 0.4;

    /** Gaps restart a capture; after this many of its lengths it is given up. */
    private static final int MOST_LENGTHS = 4;

    /** A pause of the transmitter also restarts a capture, up to so many times. */
    private static final int MOST_PAUSES = 10;

    /** Always full, so it takes no samples. */
    private static final CaptureBuffer NOT_CAPTURING = new CaptureBuffer(0);

    private final Radio transmitter;
    private final RawConduct conduct;
    private final double sampleRateHz;
    private final AtomicLong overruns = new AtomicLong();
    private volatile CaptureBuffer capture = NOT_CAPTURING;
    private volatile @Nullable RuntimeException failure;

    /**
     * Starts the receiver. The two may be one full-duplex radio.
     *
     * @param conduct the transmitter's manners, which the caller signs off
     */
    public RealTimeLoop(Radio transmitter, Radio receiver, double sampleRateHz, RawConduct conduct) {
        this.conduct = conduct;
        this.transmitter = transmitter;
        this.sampleRateHz = sampleRateHz;
        receiver.startReceiving(new Listener());
    }

    /** Returns the most that a capture of so many samples sends before it is given up, in seconds. */
    public static double longestS(long count, double sampleRateHz) {
        return 3 * SETTLE_S + MOST_LENGTHS * (double) count / sampleRateHz;
    }

    /** Counts the overruns during captures. Each restarted its capture, so none is in a result. */
    public long overruns() {
        return overruns.get();
    }

    @Override
    public Samples capture(Samples loop, int count) {
        WarmUp.collectGarbage();
        try {
            for (int tries = 0; tries < MOST_PAUSES; tries++) {
                CaptureBuffer next = new CaptureBuffer(count);
                if (fillWithoutPause(next, loop)) {
                    conduct.endBurst();
                    return next.samples();
                }
            }
            throw new Rig.Failure("the transmitter kept pausing; free the processor, or lower `rate`");
        } catch (RuntimeException | Error e) {
            transmitter.halt();
            throw e;
        }
    }

    /** False if the transmitter paused meanwhile, as on Ctrl-Z. The receiver then heard silence, though it may have lost nothing. */
    private boolean fillWithoutPause(CaptureBuffer next, Samples loop) {
        double mostSamples = longestS(next.samples().capacity(), sampleRateHz) * sampleRateHz;
        conduct.clear((long) mostSamples + loop.capacity(), Signals.meanPower(loop));
        long pausesBefore = transmitter.pauses();
        long startNs = System.nanoTime();
        try {
            for (long sent = 0; !next.isFull() && transmitter.pauses() == pausesBefore; sent += loop.capacity()) {
                RuntimeException lost = failure;
                if (lost != null) {
                    throw lost;
                } else if (sent > mostSamples) {
                    throw new Rig.Failure(
                            "the receiver kept losing samples; lower `rate` or `averages`, or free the processor");
                }
                if (System.nanoTime() - startNs > SETTLE_S * 1e9) {
                    capture = next;
                }
                conduct.transmit(loop, loop.capacity());
            }
        } finally {
            capture = NOT_CAPTURING;
        }
        return transmitter.pauses() == pausesBefore;
    }

    private final class Listener implements SampleListener {
        @Override
        public boolean samples(Samples samples, int count) {
            capture.add(samples, count);
            return true;
        }

        @Override
        public void gap() {
            capture.restart();
        }

        @Override
        public void overran(long times) {
            if (!capture.equals(NOT_CAPTURING)) {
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
