package lowcrest.lab.pa;

import lowcrest.dsp.Samples;

/** A buffer that one thread fills and another waits for. */
final class CaptureBuffer {
    private final Samples samples;
    private volatile int filled;

    CaptureBuffer(int count) {
        samples = new Samples(count);
    }

    void add(Samples run, int count) {
        int at = filled;
        int length = Math.min(count, samples.capacity() - at);
        run.copyTo(0, samples, at, length);
        filled = at + length;
    }

    /** Starts again after a gap in the stream, unless the buffer was already full. */
    void restart() {
        if (!isFull()) {
            filled = 0;
        }
    }

    boolean isFull() {
        return filled == samples.capacity();
    }

    Samples samples() {
        return samples;
    }
}
