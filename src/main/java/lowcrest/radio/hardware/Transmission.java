package lowcrest.radio.hardware;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.Bug;
import lowcrest.fault.Log;
import lowcrest.radio.Device;
import lowcrest.radio.Headroom;
import lowcrest.radio.Retuner;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A device's transmitter, which is on only while samples keep coming. A burst whose samples stop, or that is held, pauses: what is
 * queued goes out, the transmitter goes off, and the next sample turns it on again. So a pause makes a gap, and drops nothing.
 */
final class Transmission implements AutoCloseable {
    private static final Logger LOG = Log.of(Transmission.class);

    /** With no samples for this long, a burst pauses. */
    private static final long STALL_NS = 500_000_000;

    private static final long WATCH_PERIOD_NS = 100_000_000;

    private final String name;
    final Device.Output output;
    private final Retuner retuner;
    private final SampleSink sink = this::write;
    /** Held around each frame, so that a pause falls between two. It is contended only for a pause, and fair so that one gets in. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private final AtomicLong pauses = new AtomicLong();
    private final Thread watchdog = new Thread(this::watch, "lowcrest-watchdog");
    private @Nullable Headroom headroom;
    /** From a pause, for the sending thread to throw. */
    private @Nullable RuntimeException failure;

    private volatile boolean keyed;
    private volatile long lastWriteNs;
    private volatile boolean closed;

    private Transmission(String name, Device.Output output, Retuner retuner) {
        this.name = name;
        this.output = output;
        this.retuner = retuner;
    }

    /** The transmitter stays off until there is something to send. */
    static Transmission open(String name, Device.Output output, Retuner retuner) {
        Transmission transmission = new Transmission(name, output, retuner);
        transmission.watchdog.setDaemon(true);
        transmission.watchdog.start();
        return transmission;
    }

    /** The zeros that push the last sample all the way out. */
    int tailSamples() {
        return retuner.memory();
    }

    long pauses() {
        return pauses.get();
    }

    /** From now on, a run that would clip is refused before the device gets it. Call it before sending. */
    void keepWithin(Headroom limit) {
        headroom = limit;
    }

    void send(Samples frame, int count) {
        lock.lock();
        try {
            throwFailure();
            retuner.pass(frame, count, sink);
        } finally {
            lock.unlock();
        }
    }

    /** Returns once everything has gone out and the transmitter is off. */
    void finish() {
        finish(null);
    }

    /** @param whenSent runs between the two */
    void finish(@Nullable Runnable whenSent) {
        lock.lock();
        try {
            throwFailure();
            if (keyed) {
                keyed = false;
                if (whenSent != null) {
                    output.drain();
                    whenSent.run();
                }
                output.finish();
                LOG.debug("{}: unkeyed", name);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Pauses any burst, and keeps the transmitter off until this thread calls {@link #release}. */
    @SuppressWarnings("LockNotBeforeTry") // release unlocks it
    void hold() {
        lock.lock();
        pause();
    }

    void release() {
        lock.unlock();
    }

    /** Ends the watch for stalls. Halting the output is the caller's job. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(watchdog);
    }

    private void write(Samples run, int count) {
        if (count == 0) {
            return;
        }
        if (headroom != null) {
            headroom.accept(run, count);
            headroom.refuseIfExceeded();
        }
        if (!keyed) {
            LOG.debug("{}: keying", name);
            output.start();
            keyed = true;
        }
        output.write(run, 0, count);
        lastWriteNs = System.nanoTime();
    }

    private void watch() {
        while (!closed) {
            if (isStalled() && lock.tryLock()) {
                try {
                    if (isStalled()) {
                        pause();
                    }
                } finally {
                    lock.unlock();
                }
            }
            LockSupport.parkNanos(this, WATCH_PERIOD_NS);
        }
    }

    private boolean isStalled() {
        return keyed && System.nanoTime() - lastWriteNs > STALL_NS;
    }

    private void pause() {
        if (keyed) {
            keyed = false;
            pauses.incrementAndGet();
            try {
                output.finish();
                LOG.debug("{}: unkeyed for a pause in mid-burst", name);
            } catch (RuntimeException | Error e) {
                failure = Bug.unchecked(e);
                output.halt();
            }
        }
    }

    private void throwFailure() {
        if (failure != null) {
            throw failure;
        }
    }
}
