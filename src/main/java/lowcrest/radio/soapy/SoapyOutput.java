package lowcrest.radio.soapy;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import lowcrest.dsp.Samples;
import lowcrest.radio.Device;
import lowcrest.radio.Patience;
import lowcrest.radio.RadioException;
import lowcrest.radio.Retuner;
import lowcrest.radio.hackrf.HackRfApi;

/**
 * A SoapySDR device's transmitter. No call says for every module when a burst has gone out, and deactivating drops what has
 * not, so the time is reckoned from what was written and when.
 *
 * <p>The HackRF module needs more: it sends only whole buffers, behind four that are already with libhackrf; it ignores
 * END_BURST; it keeps what was not sent for the next burst; and a write starts the transmitter again after a stop.
 */
final class SoapyOutput implements Device.Output {
    /** Zeros that give the stages behind a head start. */
    private static final double CUSHION_S = 0.03;

    private static final double DRAIN_MARGIN_S = 0.012;
    /** How much slower than this machine's clock a radio's may run. */
    private static final double CLOCK_TOLERANCE = 100e-6;

    /** No module queues more. */
    private static final int DEEPEST_QUEUE_SAMPLES = 1 << 22;

    private static final long PATIENCE_NS = 2_000_000_000L;
    private static final int TAIL_SAMPLES = 64;
    private static final Samples ZEROS = new Samples(Retuner.RUN);

    private final SoapyStream stream;
    private final double rateHz;
    private final boolean wholeBuffers;
    private final boolean reckonsUnderruns;

    /** Fair, so that a halt comes in between two writes. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private final AtomicLong underruns = new AtomicLong();
    private final Patience patience = new Patience(PATIENCE_NS);
    private volatile boolean halted;
    private boolean reportsStatus;
    private boolean drained;
    private long written;
    /** When the last sample written will have gone out, at the latest, if the radio's clock is right. */
    private long airEndNs;

    SoapyOutput(SoapyStream stream, double rateHz) {
        this.stream = stream;
        this.rateHz = rateHz;
        wholeBuffers = stream.device.driver.does(Driver.Habit.WHOLE_BUFFERS);
        reckonsUnderruns = stream.device.driver.does(Driver.Habit.HIDES_UNDERRUNS);
        reportsStatus = !wholeBuffers && !reckonsUnderruns;
    }

    @Override
    public void start() {
        lock.lock();
        try {
            refuseIfHalted();
            stream.activate();
        } finally {
            lock.unlock();
        }
        written = 0;
        drained = false;
        airEndNs = System.nanoTime();
        pad(wholeBuffers ? 0 : (int) (leadInS() * rateHz), 0);
    }

    @Override
    public void write(Samples samples, int from, int count) {
        write(samples, from, count, 0);
    }

    @Override
    public void drain() {
        awaitAirEnd();
        lock.lock();
        try {
            refuseIfHalted();
            stream.rest();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void finish() {
        awaitAirEnd();
        lock.lock();
        try {
            refuseIfHalted();
            countUnderruns();
            stream.device.check(stream.deactivate());
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void halt() {
        halted = true;
        lock.lock();
        try {
            stream.deactivate();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public double leadInS() {
        return wholeBuffers ? HackRfApi.BUFFERS * stream.mtu / rateHz : Math.max(CUSHION_S, 2 * stream.mtu / rateHz);
    }

    @Override
    public long underruns() {
        return underruns.get();
    }

    private void awaitAirEnd() {
        if (drained) {
            return;
        }
        pad(wholeBuffers ? Math.floorMod(-written, stream.mtu) : TAIL_SAMPLES, SoapyStreaming.END_BURST);
        // A module that collects whole buffers has only now passed the last one on.
        long doneNs = Math.max(latestAirEndNs(), System.nanoTime() + nanos(2 * stream.mtu))
                + Math.round(1e9 * DRAIN_MARGIN_S);
        for (long left = doneNs - System.nanoTime(); left > 0 && !halted; left = doneNs - System.nanoTime()) {
            LockSupport.parkNanos(Math.min(left, 10_000_000));
        }
        drained = true;
    }

    /** A slow radio falls behind the reckoning, but never by more than it can queue. */
    private long latestAirEndNs() {
        return airEndNs + nanos((int) Math.min(DEEPEST_QUEUE_SAMPLES, CLOCK_TOLERANCE * (double) written));
    }

    private void pad(int count, int lastFlags) {
        for (int left = count; left > 0; left -= ZEROS.capacity()) {
            write(ZEROS, 0, Math.min(left, ZEROS.capacity()), left <= ZEROS.capacity() ? lastFlags : 0);
        }
    }

    private void write(Samples samples, int from, int count, int lastFlags) {
        patience.renew();
        for (int done = 0; done < count; ) {
            int length = Math.min(count - done, stream.piece - (int) (written % stream.piece));
            int taken = writePiece(samples, from + done, length, done + length == count ? lastFlags : 0);
            if (taken > 0) {
                done += taken;
                patience.renew();
                account(taken, System.nanoTime());
            } else if ((taken < 0 && taken != SoapyStreaming.TIMEOUT && taken != SoapyStreaming.UNDERFLOW)
                    || patience.hasRunOut()) {
                throw stream.device.lost();
            }
        }
    }

    private int writePiece(Samples samples, int from, int count, int flags) {
        lock.lock();
        try {
            refuseIfHalted();
            int taken = stream.write(samples, from, count, flags);
            if (taken == SoapyStreaming.UNDERFLOW) {
                underruns.incrementAndGet();
            }
            if (written % stream.mtu == 0) {
                countUnderruns();
            }
            return taken;
        } finally {
            lock.unlock();
        }
    }

    /** A whole buffer is picked up within one buffer's time of being filled, and is then the fourth in line. */
    private void account(int taken, long nowNs) {
        written += taken;
        if (!wholeBuffers) {
            if (reckonsUnderruns && written > taken && nowNs > latestAirEndNs() + nanos(taken)) {
                underruns.incrementAndGet();
            }
            airEndNs = Math.max(airEndNs, nowNs) + nanos(taken);
        } else if (written % stream.mtu == 0) {
            long bufferNs = nanos(stream.mtu);
            // The module flags an underflow for the silence that it starts with, so its own reports say nothing.
            if (written > stream.mtu && nowNs > airEndNs - (HackRfApi.BUFFERS - 1) * bufferNs) {
                underruns.incrementAndGet();
            }
            airEndNs = Math.max(airEndNs, nowNs + HackRfApi.BUFFERS * bufferNs) + bufferNs;
        }
    }

    private void countUnderruns() {
        for (int n = 0; reportsStatus && n < 16; n++) {
            int status = stream.status();
            reportsStatus = status != SoapyStreaming.NOT_SUPPORTED;
            if (status == SoapyStreaming.UNDERFLOW) {
                underruns.incrementAndGet();
            } else if (status != 0) {
                return;
            }
        }
    }

    private long nanos(int samples) {
        return (long) Math.ceil(1e9 * samples / rateHz);
    }

    private void refuseIfHalted() {
        if (halted) {
            throw RadioException.halted(stream.device.name());
        }
    }
}
