package lowcrest.radio.hackrf;

import com.sun.jna.Pointer;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.dsp.Samples;
import lowcrest.radio.Device;
import lowcrest.radio.Direction;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.RadioException;
import lowcrest.radio.Retuner;
import lowcrest.recording.SampleFormat;

/** A HackRF's receiver. The callback only copies; what does not fit, and what the radio itself drops, is counted. */
final class HackRfInput implements Device.Input {
    /** Half a second at 8 MS/s. */
    private static final int QUEUE_BYTES = 32 * HackRfApi.BUFFER_BYTES;

    private static final long POLL_NS = 500_000_000;

    private final HackRfDevice device;

    private final UsbThreadPriority priority = new UsbThreadPriority();
    private final ByteQueue queue = new ByteQueue(QUEUE_BYTES);
    private final byte[] bytes = new byte[2 * Retuner.RUN];
    private final HackRfApi.Transfer callback = NativeLibraries.attached(this::take);
    private final AtomicLong overruns = new AtomicLong();
    private boolean dropping;
    private int shortfalls;
    private long lastPollNs;

    HackRfInput(HackRfDevice device) {
        this.device = device;
    }

    @Override
    public void start() {
        queue.clear();
        shortfalls = 0;
        lastPollNs = System.nanoTime();
        device.prepare(Direction.RECEIVE);
        device.check(device.api.hackrf_start_rx(device.handle, callback, null));
    }

    @Override
    public int read(Samples out) {
        device.checkCallbacks();
        if (System.nanoTime() - lastPollNs > POLL_NS) {
            lastPollNs = System.nanoTime();
            countShortfalls(device.shortfalls());
            if (device.api.hackrf_is_streaming(device.handle) != HackRfApi.STREAMING) {
                device.checkCallbacks(); // a callback that fails also ends the stream
                throw RadioException.lost(device.name());
            }
        }
        queue.napWhileSizeIs(0);
        int count = Math.min(queue.size(), bytes.length) / 2;
        queue.take(bytes, 2 * count);
        SampleFormat.CS8.decode(bytes, count, out);
        return count;
    }

    @Override
    public void stop() {
        device.check(device.api.hackrf_stop_rx(device.handle));
        countShortfalls(device.shortfallsOnceIdle());
    }

    @Override
    public long overruns() {
        return overruns.get();
    }

    @Override
    public int bufferSamples() {
        return HackRfApi.BUFFER_BYTES / 2;
    }

    private void countShortfalls(int now) {
        overruns.addAndGet(Math.max(0, now - shortfalls));
        shortfalls = now;
    }

    private int take(Pointer transfer) {
        try {
            priority.claim();
            int length = transfer.getInt(HackRfApi.TRANSFER_VALID) & ~1;
            boolean fits = length <= queue.room();
            if (fits) {
                queue.put(transfer.getPointer(HackRfApi.TRANSFER_BUFFER), length);
            } else if (!dropping) {
                overruns.incrementAndGet();
            }
            dropping = !fits;
            return 0;
        } catch (RuntimeException | Error e) {
            return device.callbackFailed(e);
        }
    }
}
