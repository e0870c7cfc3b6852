package lowcrest.wifi;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.sync.Intake;

/**
 * Finds preambles by delayed correlation, Σ y[n + D]·y*[n], with D = 16 over the short field and 64 over the long one. Each
 * cell of 16 samples is divided by its own energy, so the end of a stronger frame cannot drown the others. A tone or DC
 * correlates as well, so the short field's measure is also taken over the long field, and subtracted. A start is proposed
 * where the two fields' sum peaks. A clear long field is enough alone, since a squelch or an AGC often takes the short one.
 */
final class PreambleSearch {
    /** In either field, a signal as strong as the noise scores 0.5. */
    private static final double SHORT_THRESHOLD = 0.25;

    private static final double LONG_ALONE_THRESHOLD = 0.65;

    private static final int CELL = Layout.SHORT_PERIOD;
    private static final int FIELD_CELLS = Layout.LONG_FIELD / CELL;
    private static final int LONG_LAG_CELLS = Layout.BINS / CELL;
    private static final int CELLS_TO_BEAT = 8;
    private static final int CELLS_A_READ = 32;

    /** The mean correlation of so many cells in a row, from running sums. */
    private static final class Lag {
        private static final int MASK = 31;

        private final double[] totalsRe = new double[MASK + 1];
        private final double[] totalsIm = new double[MASK + 1];
        private final int cells;

        Lag(int cells) {
            this.cells = cells;
        }

        void add(long cell, Correlator sums, double energyOfBoth) {
            double scale = 2 / (cells * energyOfBoth + Float.MIN_NORMAL);
            totalsRe[slot(cell)] = totalsRe[slot(cell - 1)] + scale * sums.re();
            totalsIm[slot(cell)] = totalsIm[slot(cell - 1)] + scale * sums.im();
        }

        double re(long lastCell) {
            return totalsRe[slot(lastCell)] - totalsRe[slot(lastCell - cells)];
        }

        double im(long lastCell) {
            return totalsIm[slot(lastCell)] - totalsIm[slot(lastCell - cells)];
        }

        double size(long lastCell) {
            return Math.sqrt(re(lastCell) * re(lastCell) + im(lastCell) * im(lastCell));
        }

        private static int slot(long cell) {
            return (int) (cell & MASK);
        }
    }

    private final Intake intake;
    private final Correlator sums = new Correlator();
    private final Samples run = new Samples((LONG_LAG_CELLS + CELLS_A_READ) * CELL);
    private final double[] energies = new double[LONG_LAG_CELLS + CELLS_A_READ];
    private final Lag shortLag = new Lag(FIELD_CELLS - 1);
    private final Lag longLag = new Lag(FIELD_CELLS - LONG_LAG_CELLS);

    private long origin;
    private long cellsDone;
    private long bestCell;
    private double bestScore;
    private double radPerSample;

    PreambleSearch(Intake intake) {
        this.intake = intake;
    }

    /** Looks next for frames that start at {@code position} or later. */
    void restartAt(long position) {
        origin = position;
        cellsDone = 0;
        bestScore = 0;
    }

    /** Moves on past the start just proposed, when nothing was there. */
    void reject() {
        restartAt(start() + 3L * CELL);
    }

    /** Searches what has arrived. After it returns true, it must be restarted or told to {@link #reject}. */
    boolean scan() {
        while (true) {
            long position = origin + cellsDone * CELL;
            int count = (int) Math.min(CELLS_A_READ, (intake.end() - position) / CELL);
            if (count <= 0) {
                return false;
            }
            intake.read(position - Layout.BINS, (LONG_LAG_CELLS + count) * CELL, run);
            for (int n = 0; n < LONG_LAG_CELLS + count; n++) {
                energies[n] = sums.energy(run, n * CELL, CELL);
            }
            for (int n = LONG_LAG_CELLS; n < LONG_LAG_CELLS + count; n++) {
                addCell(shortLag, n, n - 1);
                addCell(longLag, n, n - LONG_LAG_CELLS);
                if (++cellsDone >= 2 * FIELD_CELLS) {
                    score(cellsDone - 1);
                }
                if (bestScore > 0 && cellsDone - bestCell >= CELLS_TO_BEAT) {
                    return true;
                }
            }
        }
    }

    /** The proposed start, good to a cell or two. */
    long start() {
        return startAt(bestCell);
    }

    /** The rough carrier offset: within 625 kHz, or 156 kHz from the long field alone. */
    double radPerSample() {
        return radPerSample;
    }

    /** No start before this can still be proposed. */
    long earliestStart() {
        return bestScore > 0 ? start() : Math.max(origin, startAt(cellsDone));
    }

    private long startAt(long cell) {
        return origin + (cell - 2 * FIELD_CELLS) * CELL;
    }

    private void addCell(Lag lag, int cell, int earlier) {
        sums.correlate(run, cell * CELL, run, earlier * CELL, CELL);
        lag.add(cellsDone, sums, energies[cell] + energies[earlier]);
    }

    private void score(long last) {
        long lastShort = last - FIELD_CELLS;
        double re = shortLag.re(lastShort) - shortLag.re(last);
        double im = shortLag.im(lastShort) - shortLag.im(last);
        double shortScore = Math.min(Math.sqrt(re * re + im * im), shortLag.size(lastShort));
        double longScore = longLag.size(last);
        boolean longAlone =
                longScore > LONG_ALONE_THRESHOLD && longScore > 2 * Math.max(shortScore, shortLag.size(last));
        if ((longAlone || shortScore > SHORT_THRESHOLD) && shortScore + longScore > bestScore) {
            bestCell = cellsDone;
            bestScore = shortScore + longScore;
            radPerSample = longAlone
                    ? Math.atan2(longLag.im(last), longLag.re(last)) / Layout.BINS
                    : Math.atan2(im, re) / CELL;
        }
    }
}
