package lowcrest.lab.pa;

import lowcrest.dsp.Samples;

/** A buffer that one thread fills and another waits for. */
public final class CaptureBuffer {
    private final Samples samples;
    private volatile int filled;

    public CaptureBuffer(int count) {
        samples = new Samples(count);
    }

    public void add(Samples run, int count) {
        int at = filled;
        int length = Math.min(count, samples.capacity() - at);
        run.copyTo(0, samples, at, length);
        filled = at + length;
    }

    /** Starts again after a gap in the stream, unless the buffer was already full. */
    public void restart() {
        if (!isFull()) {
            filled = 0;
        }
    }

    public boolean isFull() {
        return filled == samples.capacity();
    }

    public Samples samples() {
        return samples;
    }
}
