package lowcrest.lab.analysis;

import java.util.Arrays;
import lowcrest.dsp.Rails;

/**
 * Power against time and frequency. A cell holds the highest of its bins and segments, where a mean would lose a short burst
 * in a long recording. When the columns run out, they are merged in pairs.
 */
public final class Spectrogram {
    private static final int MOST_COLUMNS = 1024;
    private static final int MOST_ROWS = 512;

    /** Below any power, so that a column with no segment can be told. */
    private static final float NOTHING = -1;

    private final int size;
    private final float[][] cells;
    /** The latest column at full resolution, in the DFT's order. */
    private final float[] open;

    private long columnSamples;
    private int column = -1;

    /** Of half-overlapping segments of this size. */
    Spectrogram(int size) {
        this.size = size;
        cells = new float[MOST_COLUMNS][Math.min(size, MOST_ROWS)];
        open = new float[size];
        columnSamples = size / 2;
        Arrays.fill(open, NOTHING);
        Arrays.stream(cells).forEach(rows -> Arrays.fill(rows, NOTHING));
    }

    public int columns() {
        return column + 1;
    }

    public int rows() {
        return cells[0].length;
    }

    public long columnSamples() {
        return columnSamples;
    }

    /** Where the first column begins: a segment stands for its middle half. */
    public int firstSample() {
        return size / 4;
    }

    /** As {@link lowcrest.dsp.meter.Spectrum#power(int)}, with rows from the lowest frequency; NaN where there was no segment. */
    public double power(int index, int row) {
        return cells[index][row] < 0 ? Double.NaN : cells[index][row];
    }

    void add(long start, float[] power) {
        if (start / columnSamples != column) {
            flush();
            while (start / columnSamples >= MOST_COLUMNS) {
                mergePairs();
            }
            column = (int) (start / columnSamples);
        }
        Rails.hold(power, open, size);
    }

    /** Brings the latest column up to date. */
    void flush() {
        int binsPerRow = size / rows();
        for (int row = 0; row < rows() && column >= 0; row++) {
            int bin = (row * binsPerRow + size / 2) & (size - 1);
            cells[column][row] = Math.max(cells[column][row], Rails.largest(open, bin, bin + binsPerRow, 1));
        }
        Arrays.fill(open, NOTHING);
    }

    private void mergePairs() {
        for (int n = 1; n < MOST_COLUMNS; n++) {
            Rails.hold(cells[n], cells[n / 2], rows());
            Arrays.fill(cells[n], NOTHING);
        }
        columnSamples *= 2;
    }
}
