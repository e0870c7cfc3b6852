package lowcrest.lab.analysis;

import static lowcrest.lab.analysis.BurstRule.CELL;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Rails;

/** The mean of the window that starts at each of some values. It is made a block at a time, to stay in the cache. */
final class MovingMean {
    private static final int BLOCK = 2048;

    private final float[] values;
    private final float[] means = new float[BLOCK + CELL];
    private int count;
    private int window;
    private int blockStart;
    private int blockEnd;

    /** Of values that run on for a {@link BurstRule#CELL} past the last one that is searched. */
    MovingMean(float[] values) {
        this.values = values;
    }

    /** For new values, and a window that is a power of two up to a cell. */
    void reset(int newCount, int newWindow) {
        count = newCount;
        window = newWindow;
        blockEnd = 0;
    }

    /** As {@link Rails#firstPast}. */
    int firstPast(int from, int to, float sign, float level) {
        for (int n = from; n < to; n = blockEnd) {
            if (n < blockStart || n >= blockEnd) {
                fill(n);
            }
            int end = Math.min(to, blockEnd);
            int found = blockStart + Rails.firstPast(means, n - blockStart, end - blockStart, sign, level);
            if (found < end) {
                return found;
            }
        }
        return to;
    }

    /** By doubling, not by a running sum, whose rounding would outlast a strong burst. */
    private void fill(int from) {
        blockStart = from;
        blockEnd = Math.min(count, from + BLOCK);
        int length = blockEnd - from + CELL;
        Arithmetic.scale(values, from, 1f / window, means, 0, length);
        for (int span = 1; span < window; span *= 2) {
            Arithmetic.addScaled(means, span, 1, means, 0, length - span);
        }
    }
}
