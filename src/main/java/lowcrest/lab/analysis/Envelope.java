package lowcrest.lab.analysis;

import java.util.Arrays;
import lowcrest.dsp.meter.PowerTally;

/** Mean and peak power against time, in columns. When they run out, they are merged in pairs. */
public final class Envelope {
    private static final int MOST_COLUMNS = 1024;

    private final PowerTally[] columns = new PowerTally[MOST_COLUMNS];
    private long columnSamples;
    private int column;
    private long filled;

    /** With columns as short as will hold so many samples. */
    Envelope(int expectedSamples) {
        Arrays.setAll(columns, n -> new PowerTally());
        columnSamples = Math.max(1, (expectedSamples + MOST_COLUMNS - 1) / MOST_COLUMNS);
    }

    public int columns() {
        return column + (filled > 0 ? 1 : 0);
    }

    public long columnSamples() {
        return columnSamples;
    }

    public PowerTally column(int index) {
        return columns[index];
    }

    /** Makes room for the next samples, and returns how many of {@code wanted} fall in one column. */
    int reserve(int wanted) {
        if (filled == columnSamples) {
            filled = 0;
            if (++column == MOST_COLUMNS) {
                mergePairs();
            }
        }
        int length = (int) Math.min(wanted, columnSamples - filled);
        filled += length;
        return length;
    }

    private void mergePairs() {
        for (int n = 1; n < MOST_COLUMNS; n++) {
            columns[n / 2].add(columns[n]);
            columns[n].clear();
        }
        column /= 2;
        columnSamples *= 2;
    }
}
