package lowcrest.frame.sync;

import lowcrest.dsp.Samples;

/** The recent part of the stream, uncorrected, addressed by stream position. */
final class SampleHistory {
    private static final int CHEAP_MOVE = 8;

    /** All that most profiles need. The others get the rest once a frame needs it. */
    private static final int USUAL_CAPACITY = 700_000;

    Samples samples;
    private final int capacity;
    private final int leadIn;
    private long start;
    private long end;

    /** @param leadIn zeros before the first sample, so that a frame at the very start can be looked at from before it */
    SampleHistory(int capacity, int leadIn) {
        this.capacity = capacity;
        samples = new Samples(Math.min(capacity, USUAL_CAPACITY));
        this.leadIn = leadIn;
    }

    void restartAt(long position) {
        start = position - leadIn;
        end = position;
        samples.clear(0, leadIn);
    }

    long end() {
        return end;
    }

    int index(long position) {
        return (int) (position - start);
    }

    /** Grows by {@code count} samples for the caller to fill, and returns the index of the first. */
    int extend(int count, long oldestNeeded) {
        long kept = Math.max(start, oldestNeeded);
        // Moving down whenever that is cheap keeps the samples in the processor's cache.
        if (index(end) + count > samples.capacity() || index(kept) > CHEAP_MOVE * (end - kept)) {
            Samples target = end - kept + count > samples.capacity() ? new Samples(capacity) : samples;
            samples.copyTo(index(kept), target, 0, (int) (end - kept));
            samples = target;
            start = kept;
        }
        end += count;
        return index(end) - count;
    }
}
