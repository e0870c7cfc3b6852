package lowcrest.frame.sync;

import lowcrest.dsp.Samples;
import lowcrest.frame.SyncField;
import lowcrest.waveform.Profile;

/**
 * Finds sync fields by delayed correlation, which needs no knowledge of gain, channel or carrier offset:
 * C = Σ_k s[k]·s[k+1] · Σ_n y[n + (k+1)D]·y*[n + kD] for period D and signs s. A start is proposed where |C| exceeds a
 * share of the energy and nothing within the field's length does better. Starts are tried every quarter period, on one sample to a chip.
 */
public final class FrameSearch implements SyncSearch {
    /** A signal 3 dB under the noise scores 0.33. Noise alone passes a few times in a million chips. */
    private static final double THRESHOLD = 0.19;

    static final float LEAST_SHARE = (float) (THRESHOLD * (FieldSums.PERIODS - 1) / FieldSums.PERIODS);
    private static final int CELLS_PER_PERIOD = FieldSums.CELLS_PER_PERIOD;
    private static final int FIELD_CELLS = FieldSums.FIELD_CELLS;

    /** So many periods are filtered at once, if they have arrived. */
    static final int BATCH_PERIODS = 8;

    private final SampleHistory history;
    private final BandFilter filter;
    private final int period;
    private final int cell;
    private final int fadeDelay;
    private final int periodChips;

    /** The last period of the batch before, and then this batch. */
    private final Samples chips;

    private final FieldSums sums;

    private long origin;
    private long cellsDone;
    private long bestCell;
    private double bestPower;
    private double bestRe;
    private double bestIm;
    private double bestScore;

    public FrameSearch(Profile profile, SampleHistory history, BandFilter filter) {
        this.history = history;
        this.filter = filter;
        period = SyncField.periodSamples(profile);
        cell = period / CELLS_PER_PERIOD;
        fadeDelay = profile.crossfadeSamples() / 2;
        periodChips = SyncField.periodChips(profile);
        chips = new Samples((1 + BATCH_PERIODS) * periodChips);
        sums = new FieldSums(periodChips, BATCH_PERIODS);
    }

    @Override
    public void restartAt(long position) {
        origin = position + fadeDelay;
        cellsDone = 0;
        bestPower = 0;
    }

    @Override
    public void reject() {
        restartAt(start() + 2L * cell);
    }

    @Override
    public boolean scan() {
        while (true) {
            long next = origin + cellsDone * cell;
            int periods = (int) Math.min(BATCH_PERIODS, (history.end() - filter.reach() - next) / period);
            if (periods <= 0) {
                return false;
            }
            filter.readChips(next, periods * periodChips, chips, periodChips);
            sums.add(chips, periods);
            chips.copyTo(periods * periodChips, chips, 0, periodChips);
            if (judge(periods * CELLS_PER_PERIOD)) {
                return true;
            }
        }
    }

    @Override
    public long start() {
        return origin + (bestCell - FIELD_CELLS) * cell - fadeDelay;
    }

    @Override
    public double turnRad() {
        return Math.atan2(bestIm, bestRe);
    }

    @Override
    public double score() {
        return bestScore;
    }

    @Override
    public long earliestStart() {
        return bestPower > 0 ? start() : origin + Math.max(0, cellsDone - FIELD_CELLS) * cell - fadeDelay;
    }

    /** Goes through the batch's cells, and stops with the period by which the best start has stood for long enough. */
    private boolean judge(int cells) {
        float[] re = sums.correlations().re;
        float[] im = sums.correlations().im;
        float[] energies = sums.energies();
        long before = cellsDone;
        for (int n = (int) Math.max(0, FIELD_CELLS - 1 - before); n < cells; n++) {
            float least = LEAST_SHARE * energies[n];
            // The sum of the sizes is quick, never less than |C|, and cannot overflow.
            if (Math.abs(re[n]) + Math.abs(im[n]) > least) {
                consider(before + n + 1, re[n], im[n], least);
            }
            if (bestPower > 0
                    && (n + 1) % CELLS_PER_PERIOD == 0
                    && before + n + 1 - bestCell >= FIELD_CELLS - CELLS_PER_PERIOD) {
                cellsDone = before + n + 1;
                return true;
            }
        }
        cellsDone = before + cells;
        return false;
    }

    private void consider(long endCell, double re, double im, double least) {
        double power = re * re + im * im;
        if (power > least * least && power > bestPower) {
            bestCell = endCell;
            bestPower = power;
            bestRe = re;
            bestIm = im;
            bestScore = THRESHOLD * Math.sqrt(power) / least;
        }
    }
}
