package lowcrest.lab.selftest;

import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import lowcrest.dsp.Samples;
import lowcrest.lab.pa.CaptureBuffer;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import org.jspecify.annotations.Nullable;

/** Listens to a radio for a check: counts what is lost, finds when an unbroken run of samples began, and can keep a run. */
@SuppressWarnings("NonAtomicVolatileUpdate") // the radio's thread alone writes
final class Ear implements SampleListener {
    private static final long POLL_NS = 2_000_000;

    /** A radio that takes so many seconds longer than its samples last is given up. */
    private static final double PATIENCE_S = 5;

    private final double sampleRateHz;
    private volatile CaptureBuffer capture = new CaptureBuffer(0);
    private volatile long samples;
    private volatile long overruns;
    private volatile @Nullable RuntimeException failure;

    /** The samples since the last gap, and the time at which the first of them reached the antenna, at the latest. */
    private volatile long unbroken;

    private volatile double unbrokenSinceS = Double.POSITIVE_INFINITY;

    /** Starts the radio's reception. */
    Ear(Radio radio, double sampleRateHz) {
        this.sampleRateHz = sampleRateHz;
        radio.startReceiving(this);
    }

    static double nowS() {
        return System.nanoTime() * 1e-9;
    }

    long overruns() {
        return overruns;
    }

    double unbrokenSinceS() {
        return unbrokenSinceS;
    }

    /** Waits until so many more seconds of samples have come, or would have if none were lost. */
    void hear(double seconds) {
        long until = samples + Math.round(seconds * sampleRateHz);
        await(() -> samples >= until, seconds);
    }

    /** Returns the next unbroken run of this length, or nothing if the gaps leave none. */
    Optional<Samples> capture(int count) {
        CaptureBuffer next = new CaptureBuffer(count);
        capture = next;
        await(next::isFull, count / sampleRateHz);
        return next.isFull() ? Optional.of(next.samples()) : Optional.empty();
    }

    private void await(BooleanSupplier done, double seconds) {
        for (double giveUpS = nowS() + seconds + PATIENCE_S; !done.getAsBoolean() && nowS() < giveUpS; ) {
            RuntimeException lost = failure;
            if (lost != null) {
                throw lost;
            }
            LockSupport.parkNanos(POLL_NS);
        }
    }

    /** Samples come late by their buffering, which varies. So the earliest start that any of them implies is the truest. */
    @Override
    public boolean samples(Samples run, int count) {
        capture.add(run, count);
        unbroken += count;
        unbrokenSinceS = Math.min(unbrokenSinceS, nowS() - unbroken / sampleRateHz);
        samples += count;
        return true;
    }

    @Override
    public void gap() {
        capture.restart();
        unbroken = 0;
        unbrokenSinceS = Double.POSITIVE_INFINITY;
    }

    @Override
    public void overran(long times) {
        overruns += times;
        capture.restart();
    }

    @Override
    public void ended(@Nullable RuntimeException cause) {
        failure = cause;
    }
}
