package lowcrest.frame;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * Finds sync fields by delayed correlation, which needs no knowledge of gain, channel or carrier offset:
 * C = Σ_k s[k]·s[k+1] · Σ_n y[n + (k+1)D]·y*[n + kD] for period D and signs s. A start is proposed where |C| exceeds a
 * share of the energy and nothing within the field's length does better. Starts are tried every quarter period.
 */
final class FrameSearch {
    /** A signal 3 dB under the noise scores 0.33. Noise alone passes a few times in a million chips. */
    private static final double THRESHOLD = 0.19;

    private static final int CELLS_PER_PERIOD = 4;
    private static final int PERIODS = SyncField.SIGNS.length;
    private static final int FIELD_CELLS = PERIODS * CELLS_PER_PERIOD;
    private static final int MASK = 63;

    private final SampleHistory history;
    private final BandFilter filter;
    private final int period;
    private final int cell;
    private final int fadeDelay;
    private final Correlator sums = new Correlator();
    private Samples current;
    private Samples previous;

    /** For each recent cell: its products with the period before, and its energy. */
    private final double[][] cells = new double[3][MASK + 1];
    /** The same, summed over the period that each cell ends. */
    private final double[][] periods = new double[3][MASK + 1];

    private long origin;
    private long cellsDone;
    private long bestCell;
    private double bestPower;
    private double bestRe;
    private double bestIm;

    FrameSearch(Profile profile, SampleHistory history, BandFilter filter) {
        this.history = history;
        this.filter = filter;
        period = SyncField.periodSamples(profile);
        cell = period / CELLS_PER_PERIOD;
        fadeDelay = profile.crossfadeSamples() / 2;
        current = new Samples(period);
        previous = new Samples(period);
    }

    /** Looks next for frames that start at {@code position} or later. */
    void restartAt(long position) {
        origin = position + fadeDelay;
        cellsDone = 0;
        bestPower = 0;
    }

    /** Moves on past the start just proposed, when nothing was there. */
    void reject() {
        restartAt(start() + 2L * cell);
    }

    /** Searches what has arrived. After it returns true, it must be restarted or told to {@link #reject}. */
    boolean scan() {
        while (origin + cellsDone * cell + period + filter.reach() <= history.end()) {
            Samples spare = previous;
            previous = current;
            current = spare;
            filter.read(origin + cellsDone * cell, period, current);
            for (int at = 0; at < period; at += cell) {
                addCell(at);
                if (cellsDone >= FIELD_CELLS) {
                    score();
                }
            }
            if (bestPower > 0 && cellsDone - bestCell >= FIELD_CELLS - CELLS_PER_PERIOD) {
                return true;
            }
        }
        return false;
    }

    /** The proposed start, good to about a quarter period. */
    long start() {
        return origin + (bestCell - FIELD_CELLS) * cell - fadeDelay;
    }

    /** The carrier's turn over one period, up to whole turns. */
    double turnRad() {
        return Math.atan2(bestIm, bestRe);
    }

    /** No start before this can still be proposed. */
    long earliestStart() {
        return bestPower > 0 ? start() : origin + Math.max(0, cellsDone - FIELD_CELLS) * cell - fadeDelay;
    }

    private void addCell(int at) {
        int slot = (int) (cellsDone++ & MASK);
        sums.correlate(current, at, previous, at, cell);
        cells[0][slot] = sums.re();
        cells[1][slot] = sums.im();
        cells[2][slot] = sums.energy(current, at, cell);
        for (int part = 0; part < cells.length; part++) {
            double[] values = cells[part];
            periods[part][slot] =
                    values[slot] + values[(slot - 1) & MASK] + values[(slot - 2) & MASK] + values[(slot - 3) & MASK];
        }
    }

    private void score() {
        int first = (int) ((cellsDone - 1 - FIELD_CELLS + CELLS_PER_PERIOD) & MASK);
        double re = 0;
        double im = 0;
        double energy = periods[2][first];
        for (int k = 1; k < PERIODS; k++) {
            int slot = (first + k * CELLS_PER_PERIOD) & MASK;
            int sign = SyncField.SIGNS[k - 1] * SyncField.SIGNS[k];
            re += sign * periods[0][slot];
            im += sign * periods[1][slot];
            energy += periods[2][slot];
        }
        double power = re * re + im * im;
        double least = THRESHOLD * energy * (PERIODS - 1) / PERIODS;
        if (power > least * least && power > bestPower) {
            bestCell = cellsDone;
            bestPower = power;
            bestRe = re;
            bestIm = im;
        }
    }
}
