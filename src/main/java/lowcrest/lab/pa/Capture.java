package lowcrest.lab.pa;

import lowcrest.dsp.Samples;

/** A buffer that one thread fills and another waits for. */
final class Capture {
    private final Samples samples;
    private volatile int filled;

    Capture(int count) {
        samples = new Samples(count);
    }

    void add(Samples run, int count) {
        int at = filled;
        int length = Math.min(count, samples.capacity() - at);
        run.copyTo(0, samples, at, length);
        filled = at + length;
    }

    /** After a gap, unless it was already full. */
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
