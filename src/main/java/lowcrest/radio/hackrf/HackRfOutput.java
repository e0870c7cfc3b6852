package lowcrest.radio.hackrf;

import com.sun.jna.Pointer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import lowcrest.dsp.Samples;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.Patience;
import lowcrest.radio.RadioException;
import lowcrest.radio.Retuner;
import lowcrest.recording.SampleFormat;
import org.jspecify.annotations.Nullable;

/**
 * A HackRF's transmitter. The library asks for four buffers inside its start call, so the radio starts only once that many
 * are queued, or the burst is complete. Buffers are always filled whole: a short one stays short for later reception.
 */
final class HackRfOutput implements Device.Output {
    private static final int QUEUE_BYTES = HackRfApi.BUFFERS * HackRfApi.BUFFER_BYTES;

    /** Zeros, while the mixer and its synthesiser come up: the firmware powers them down at each stop. */
    private static final double SETTLING_S = 0.003;

    /** What the radio itself holds. */
    private static final int RADIO_BYTES = 32_768;

    private static final Samples ZEROS = new Samples(Retuner.RUN);

    private final HackRfDevice device;
    private final double rateHz;

    private final UsbThreadPriority priority = new UsbThreadPriority();
    private final ByteQueue queue = new ByteQueue(QUEUE_BYTES);
    private final byte[] bytes = new byte[2 * Retuner.RUN];
    private final HackRfApi.Transfer callback = NativeLibraries.attached(this::fill);
    private final HackRfApi.Flush onFlush = NativeLibraries.attached(this::flushed);
    private final AtomicLong underruns = new AtomicLong();
    /** How long the radio may take nothing before it counts as lost. */
    private final Patience patience;

    private boolean on;
    private boolean starved;
    private volatile boolean ending;
    private volatile boolean sent;
    private volatile boolean flushFailed;
    /** When the callback first found nothing more to send; 0 until then. */
    private volatile long emptiedNs;

    private volatile int buffersInLine;
    private volatile boolean halted;
    private volatile boolean calledBack;

    HackRfOutput(HackRfDevice device, double rateHz) {
        this.device = device;
        this.rateHz = rateHz;

        patience = new Patience(Math.round(1e9 * (1 + QUEUE_BYTES / 2.0 / rateHz)));
    }

    @Override
    public void start() {
        queue.clear();
        ending = false;
        sent = false;
        flushFailed = false;
        emptiedNs = 0;
        buffersInLine = 0;
        for (int left = (int) (SETTLING_S * rateHz); left > 0; left -= ZEROS.capacity()) {
            write(ZEROS, 0, Math.min(left, ZEROS.capacity()));
        }
    }

    @Override
    public void write(Samples samples, int from, int count) {
        for (int done = 0; done < count; ) {
            int length = Math.min(count - done, Math.min(queue.room(), bytes.length) / 2);
            if (length == 0) {
                turnOn();
                queue.napWhileSizeIs(QUEUE_BYTES);
                watch();
            } else {
                SampleFormat.CS8.encode(samples, from + done, length, bytes);
                queue.put(bytes, 2 * length);
                done += length;
            }
        }
    }

    @Override
    public void finish() {
        ending = true;
        turnOn();
        while (!sent && !(flushFailed && System.nanoTime() > reckonedEndNs())) {
            LockSupport.parkNanos(500_000);
            watch();
        }
        synchronized (this) {
            if (halted) {
                throw RadioException.halted(device.name());
            }
            on = false;
            device.check(device.api.hackrf_stop_tx(device.handle));
            underruns.addAndGet(device.shortfallsOnceIdle());
        }
    }

    @Override
    public synchronized void halt() {
        halted = true;
        if (on) {
            on = false;
            device.api.hackrf_stop_tx(device.handle);
        }
    }

    @Override
    public double leadInS() {
        return SETTLING_S;
    }

    @Override
    public long underruns() {
        return underruns.get();
    }

    /** Newer libraries give their flush 100 ms, which at a low rate ends before the buffers ahead of it have gone out. */
    private long reckonedEndNs() {
        return emptiedNs + Math.round(1e9 * (buffersInLine * HackRfApi.BUFFER_BYTES + 2 * RADIO_BYTES) / 2 / rateHz);
    }

    /** A start that fails may have switched the radio over already, so it counts as on from the first. */
    private synchronized void turnOn() {
        if (!on && !halted) {
            device.prepare(Direction.TRANSMIT);
            device.check(device.api.hackrf_enable_tx_flush(device.handle, onFlush, null));
            on = true;
            patience.renew();
            device.check(device.api.hackrf_start_tx(device.handle, callback, null));
        }
    }

    /** Unplugging only stops the callbacks. */
    private void watch() {
        device.checkCallbacks();
        if (halted) {
            throw RadioException.halted(device.name());
        } else if (calledBack) {
            calledBack = false;
            patience.renew();
        } else if (!sent && patience.hasRunOut()) {
            throw RadioException.lost(device.name());
        }
    }

    /** A callback that throws would return 0, and the radio would send its old samples again. */
    private int fill(Pointer transfer) {
        try {
            priority.claim();
            calledBack = true;
            int capacity = transfer.getInt(HackRfApi.TRANSFER_CAPACITY);
            boolean last = ending;
            int length = Math.min(capacity, queue.size());
            if (halted || (last && length == 0)) {
                emptiedNs = emptiedNs == 0 ? System.nanoTime() : emptiedNs;
                return -1;
            }
            if (length < capacity && !last && !starved) {
                underruns.incrementAndGet();
            }
            starved = length < capacity && !last;
            Pointer buffer = transfer.getPointer(HackRfApi.TRANSFER_BUFFER);
            queue.take(buffer, length);
            buffer.setMemory(length, (long) capacity - length, (byte) 0);
            transfer.setInt(HackRfApi.TRANSFER_VALID, capacity);
            buffersInLine = Math.min(HackRfApi.BUFFERS - 1, buffersInLine + 1);
            return 0;
        } catch (RuntimeException | Error e) {
            return device.callbackFailed(e);
        }
    }

    @SuppressWarnings("UnusedVariable") // the library's signature
    private void flushed(@Nullable Pointer context, int success) {
        sent = success != 0;
        flushFailed = !sent;
    }
}
