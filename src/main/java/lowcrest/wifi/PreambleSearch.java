package lowcrest.wifi;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.Intake;

/**
 * Finds short training fields by delayed correlation, C = Σ y[n + 16]·y*[n] over nine periods. A tone or DC correlates as
 * well, so the same sum over the long field, 160 samples later, is subtracted. A start is proposed where what is left peaks
 * as a share of the energy. Starts are tried once a period.
 */
final class PreambleSearch {
    /** A signal as strong as the noise scores 0.5. */
    private static final double THRESHOLD = 0.25;

    private static final int CELL = Layout.SHORT_PERIOD;
    private static final int FIELD_CELLS = Layout.LONG_FIELD / CELL;
    private static final int CELLS_TO_BEAT = 5;
    private static final int CELLS_A_READ = 16;
    private static final int MASK = 31;

    private final Intake intake;
    private final Correlator sums = new Correlator();
    private final Samples run = new Samples((CELLS_A_READ + 1) * CELL);
    /** For each recent cell: its products with the next one, and its energy. */
    private final double[][] cells = new double[3][MASK + 1];
    /** The same, summed over the nine cells that each one ends. */
    private final double[][] fields = new double[3][MASK + 1];

    private long origin;
    private long cellsDone;
    private long bestCell;
    private double bestScore;
    private double bestRe;
    private double bestIm;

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
            int count = (int) Math.min(CELLS_A_READ, (intake.end() - position) / CELL - 1);
            if (count <= 0) {
                return false;
            }
            intake.read(position, (count + 1) * CELL, run);
            for (int n = 0; n < count; n++) {
                addCell(n * CELL);
                if (cellsDone >= 2 * FIELD_CELLS - 1) {
                    score();
                }
                if (bestScore > 0 && cellsDone - bestCell >= CELLS_TO_BEAT) {
                    return true;
                }
            }
        }
    }

    /** The proposed start, good to a period or two. */
    long start() {
        return startAt(bestCell);
    }

    double radPerSample() {
        return Math.atan2(bestIm, bestRe) / CELL;
    }

    /** No start before this can still be proposed. */
    long earliestStart() {
        return bestScore > 0 ? start() : Math.max(origin, startAt(cellsDone));
    }

    private long startAt(long cell) {
        return origin + (cell - (2 * FIELD_CELLS - 1)) * CELL;
    }

    private void addCell(int at) {
        int slot = (int) (cellsDone++ & MASK);
        sums.correlate(run, at + CELL, run, at, CELL);
        cells[0][slot] = sums.re();
        cells[1][slot] = sums.im();
        cells[2][slot] = sums.energy(run, at, 2 * CELL) / 2;
        for (int part = 0; part < cells.length; part++) {
            // Summed afresh, since a running sum would keep the rounding of a strong frame.
            double sum = 0;
            for (int back = 0; back < FIELD_CELLS - 1; back++) {
                sum += cells[part][(slot - back) & MASK];
            }
            fields[part][slot] = sum;
        }
    }

    private void score() {
        int late = (int) ((cellsDone - 1) & MASK);
        int early = (late - FIELD_CELLS) & MASK;
        double re = fields[0][early] - fields[0][late];
        double im = fields[1][early] - fields[1][late];
        double energy = (fields[2][early] + fields[2][late]) / 2;
        double score = (re * re + im * im) / (energy * energy);
        double own = fields[0][early] * fields[0][early] + fields[1][early] * fields[1][early];
        if (score > Math.max(bestScore, THRESHOLD * THRESHOLD) && own > THRESHOLD * THRESHOLD * energy * energy) {
            bestCell = cellsDone;
            bestScore = score;
            bestRe = re;
            bestIm = im;
        }
    }
}
