package lowcrest.radio.hardware;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.Bug;
import lowcrest.fault.Log;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.Gains;
import lowcrest.radio.Patience;
import lowcrest.radio.RadioException;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;
import lowcrest.radio.Tuning;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** The thread that takes a device's samples, watches their level, and hands them on at the node's rate. */
final class Reception {
    private static final Logger LOG = Log.of(Reception.class);

    /** Some drivers show an unplugged radio only by falling silent. */
    private static final long SILENCE_NS = 2_000_000_000L;

    private static final long IDLE_NS = 50_000_000;
    private static final long NEVER = Long.MIN_VALUE;

    private final Device device;
    private final Device.Input input;
    private final Retuner retuner;
    private final Gains gains;
    final GainControl control;
    private final boolean automatic;
    /** A full-duplex radio's receiver is not stopped for a burst: what it takes meanwhile is dropped. Restarts are slow, or leave old samples. */
    final boolean keepsStreaming;

    private final CaptureClock clock;
    private final Samples buffer = new Samples(Retuner.RUN);
    /** Held around each read, so that a turn-round never overlaps one. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private final Patience patience = new Patience(SILENCE_NS);

    private volatile Tuning tuning;
    private volatile boolean running;
    private volatile boolean wanted;
    private volatile boolean interrupted;
    private volatile @Nullable Thread thread;
    private volatile boolean muted;
    /** When the last muting ended; samples from before then may still be waiting. */
    private volatile long unmutedNs = NEVER;

    private boolean dropping;
    private long overrunsTold;

    Reception(Device device, Tuning tuning, RadioSettings settings) {
        this.device = device;
        this.tuning = tuning;
        input = device.input();
        retuner = new Retuner(
                Direction.RECEIVE,
                settings.rateHz(),
                tuning.rateHz(),
                settings.hardware().offsetHz());
        gains = new Gains(device.abilities(Direction.RECEIVE).gains());
        automatic = settings.hardware().automaticGain();
        keepsStreaming = device.isFullDuplex();
        clock = new CaptureClock(tuning.rateHz());
        control = new GainControl(
                gains.total(),
                gains.middleDb(),
                2L * input.bufferSamples() + Math.round(0.02 * tuning.rateHz()),
                tuning.rateHz(),
                settings.framed());
    }

    /** With the gains as they now are. */
    Tuning tuning() {
        return tuning;
    }

    void start(SampleListener listener) {
        wanted = true;
        startInput();
        Thread reader = new Thread(() -> run(listener), "lowcrest-radio");
        reader.setDaemon(true);
        thread = reader;
        reader.start();
    }

    /** Stops listening, to let the device transmit. */
    void pause() {
        if (keepsStreaming) {
            muted = true;
        } else {
            stopInput();
        }
    }

    void resume() {
        if (muted) {
            unmutedNs = System.nanoTime();

            muted = false;
        } else if (!keepsStreaming) {
            startInput();
        }
    }

    private void stopInput() {
        lock.lock();
        try {
            if (running) {
                running = false;
                interrupted = true;
                input.stop();
            }
        } finally {
            lock.unlock();
        }
    }

    private void startInput() {
        lock.lock();
        try {
            if (wanted && !running) {
                input.start();
                clock.restart();
                control.streamStarted();
                patience.renew();
                running = true;
            }
        } finally {
            lock.unlock();
        }
        LockSupport.unpark(thread);
    }

    /** Ends the stream, and waits until the listener has been told; false if the thread is stuck in the driver. */
    boolean stop() {
        wanted = false;
        Thread reader = thread;
        if (reader == null) {
            return true;
        }
        LockSupport.unpark(reader);
        try {
            reader.join(SILENCE_NS / 1_000_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !reader.isAlive();
    }

    private void run(SampleListener listener) {
        SampleSink sink = (samples, count) -> {
            if (!listener.samples(samples, count)) {
                wanted = false;
            }
        };
        RuntimeException failure = null;
        try {
            while (wanted) {
                step(listener, sink);
            }
            stopInput();
            tellOverruns(listener);
        } catch (RuntimeException | Error e) {
            wanted = false;
            running = false;
            failure = Bug.unchecked(e);
        }
        listener.ended(failure);
    }

    private void step(SampleListener listener, SampleSink sink) {
        int count = read();
        if (count == Device.Input.GAP) {
            listener.gap();
        } else if (count > 0) {
            retuner.pass(buffer, count, sink);
        } else if (!running) {
            LockSupport.parkNanos(this, IDLE_NS);
        }
        tellOverruns(listener);
    }

    private int read() {
        lock.lock();
        try {
            if (interrupted) {
                interrupted = false;
                return Device.Input.GAP;
            }
            int count = running ? input.read(buffer) : 0;
            if (count != 0) {
                patience.renew();
            } else if (running && patience.hasRunOut()) {
                throw RadioException.lost(device.name());
            }
            if (count == Device.Input.GAP) {
                clock.restart();
            } else if (count > 0) {
                clock.add(count, System.nanoTime());
                count = dropWhatWasMuted(count);
            }
            if (count > 0 && control.observe(buffer, count) && automatic) {
                changeGain();
            }
            return count;
        } finally {
            lock.unlock();
        }
    }

    /** Returns how many samples are left in the buffer, or a gap as the dropping begins. */
    private int dropWhatWasMuted(int count) {
        long stale = muted ? count : unmutedNs == NEVER ? 0 : count + clock.samplesUntil(unmutedNs);
        if (stale <= 0) {
            dropping = false;
            return count;
        } else if (!dropping) {
            dropping = true;
            return Device.Input.GAP;
        }
        int left = (int) Math.max(0, count - stale);
        buffer.copyTo(count - left, buffer, 0, left);
        return left;
    }

    private void changeGain() {
        Map<String, Double> next = new LinkedHashMap<>(tuning.gainsDb());
        next.putAll(gains.share(control.gainDb()));
        device.setReceiveGains(next);
        control.expectOldGain(Math.max(0, clock.samplesUntil(System.nanoTime())));
        tuning = tuning.withGains(next);
        LOG.debug("{}: automatic gain {} dB", device.name(), next);
    }

    private void tellOverruns(SampleListener listener) {
        long overruns = input.overruns();
        if (overruns > overrunsTold) {
            listener.overran(overruns - overrunsTold);
            overrunsTold = overruns;
        }
    }
}
