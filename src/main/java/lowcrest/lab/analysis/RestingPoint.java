package lowcrest.lab.analysis;

import static lowcrest.lab.analysis.BurstRule.CELL;

import java.util.Arrays;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;

/**
 * Where the samples lie between bursts: the receiver's DC offset. Their mean would not do, since bursts have a mean of their
 * own. This is the mean of the quietest short cells, of some thousands spread over a stretch.
 */
final class RestingPoint {
    private static final int MOST_CELLS = 2048;
    private static final int CELLS_PER_QUIET_ONE = 200;

    private final Samples means = new Samples(MOST_CELLS);
    private final float[] variances = new float[MOST_CELLS];
    private final float[] sorted = new float[MOST_CELLS];
    private int cells;

    float re;
    float im;

    /** Finds it for the first {@code count} samples. */
    void find(Samples x, int count) {
        measureCells(x, count);
        re = 0;
        im = 0;
        if (cells == 0) {
            return;
        }
        // A keyed carrier at the centre rests at two points, and the one that is reached from zero is its gaps.
        float fromZero = settle();
        float nearRe = re;
        float nearIm = im;
        re = median(means.re);
        im = median(means.im);
        float fromMedian = settle();
        if (2 * fromMedian >= fromZero && Math.hypot(re - nearRe, im - nearIm) > Math.sqrt(fromZero)) {
            re = nearRe;
            im = nearIm;
        }
    }

    private void measureCells(Samples x, int count) {
        int stride = Math.max(CELL, (count + MOST_CELLS - 1) / MOST_CELLS);
        cells = 0;
        for (int k = 0; k < count / stride; k++) {
            int at = k * stride + k * k % (stride - CELL + 1); // uneven, so as not to keep step with the bursts
            float meanRe = Rails.sum(x.re, at, at + CELL) / CELL;
            float meanIm = Rails.sum(x.im, at, at + CELL) / CELL;
            if (!Float.isNaN(meanRe)) {
                Rails.power(x, at, meanRe, meanIm, sorted, 0, CELL);
                means.re[cells] = meanRe;
                means.im[cells] = meanIm;
                variances[cells++] = Rails.sum(sorted, 0, CELL) / CELL;
            }
        }
    }

    /** Moves to the mean of the cells that are quietest about the point, and returns their highest level. */
    private float settle() {
        float quiet = 0;
        for (int round = 0; round < 3; round++) {
            quiet = quietLevel();
            double sumRe = 0;
            double sumIm = 0;
            int taken = 0;
            for (int k = 0; k < cells; k++) {
                if (level(k) <= quiet) {
                    sumRe += means.re[k];
                    sumIm += means.im[k];
                    taken++;
                }
            }
            if (Math.hypot(sumRe / taken - re, sumIm / taken - im) < 2 * Math.sqrt(quiet / (CELL * taken))) {
                break; // a move within the scatter of so few samples
            }
            re = (float) (sumRe / taken);
            im = (float) (sumIm / taken);
        }
        return quiet;
    }

    /** The highest level among the quietest cells, which are kept in order as they are met. */
    private float quietLevel() {
        int last = Math.min(cells - 1, 1 + cells / CELLS_PER_QUIET_ONE);
        Arrays.fill(sorted, 0, last + 1, Float.POSITIVE_INFINITY);
        for (int k = 0; k < cells; k++) {
            float level = level(k);
            if (level < sorted[last]) {
                sorted[last] = level;
                Arrays.sort(sorted, 0, last + 1);
            }
        }
        return sorted[last];
    }

    private float level(int cell) {
        float i = means.re[cell] - re;
        float q = means.im[cell] - im;
        return variances[cell] + i * i + q * q;
    }

    private float median(float[] values) {
        System.arraycopy(values, 0, sorted, 0, cells);
        Arrays.sort(sorted, 0, cells);
        return sorted[cells / 2];
    }
}
