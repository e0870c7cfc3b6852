package lowcrest.frame;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * Finds sync fields by delayed correlation, which needs no knowledge of gain, channel or carrier offset:
 * C = Σ_k s[k]·s[k+1] · Σ_n y[n + (k+1)D]·y*[n + kD] for period D and signs s. A start is proposed where |C| exceeds a
 * share of the energy and nothing within the field's length does better. Starts are tried every quarter period, on one sample to a chip.
 */
final class FrameSearch {
    /** A signal 3 dB under the noise scores 0.33. Noise alone passes a few times in a million chips. */
    private static final double THRESHOLD = 0.19;

    private static final int CELLS_PER_PERIOD = 4;
    private static final int PERIODS = SyncField.SIGNS.length;
    private static final int FIELD_CELLS = PERIODS * CELLS_PER_PERIOD;
    private static final int MASK = 63;

    /** So many periods are filtered at once, if they have arrived. */
    static final int BATCH_PERIODS = 8;

    private static final float[] PRODUCT_SIGNS = new float[PERIODS];

    static {
        for (int k = 1; k < PERIODS; k++) {
            PRODUCT_SIGNS[k] = (float) (SyncField.SIGNS[k - 1] * SyncField.SIGNS[k]);
        }
    }

    private final SampleHistory history;
    private final BandFilter filter;
    private final int period;
    private final int cell;
    private final int fadeDelay;
    private final int periodChips;

    /** The last period of the batch before, and then this batch. */
    private final Samples chips;

    private final Samples products;
    private final float[] powers;

    /** For each recent cell: the I and Q of its products with the period before, and its energy. */
    private final float[] cells = new float[3 * (MASK + 1)];

    /** The same, summed over the period that each cell ends. They are kept twice over, so that a field's never wrap. */
    private final float[] periods = new float[2 * cells.length];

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
        periodChips = SyncField.periodChips(profile);
        chips = new Samples((1 + BATCH_PERIODS) * periodChips);
        products = new Samples(BATCH_PERIODS * periodChips);
        powers = new float[products.capacity()];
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
        while (true) {
            long next = origin + cellsDone * cell;
            int count = periodChips * (int) Math.min(BATCH_PERIODS, (history.end() - filter.reach() - next) / period);
            if (count <= 0) {
                return false;
            }
            filter.readChips(next, count, chips, periodChips);
            Arithmetic.lagProducts(chips, periodChips, count, products, powers);
            chips.copyTo(count, chips, 0, periodChips);
            for (int at = 0; at < count; at += periodChips) {
                if (addPeriod(at)) {
                    return true;
                }
            }
        }
    }

    /** Whether the best start so far has now stood for long enough. */
    private boolean addPeriod(int from) {
        for (int at = from; at < from + periodChips; at += periodChips / CELLS_PER_PERIOD) {
            addCell(at);
            if (cellsDone >= FIELD_CELLS) {
                score();
            }
        }
        return bestPower > 0 && cellsDone - bestCell >= FIELD_CELLS - CELLS_PER_PERIOD;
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
        add(slot, 0, products.re, at);
        add(slot, 1, products.im, at);
        add(slot, 2, powers, at);
    }

    /** A cell has a multiple of eight chips. */
    private void add(int slot, int part, float[] x, int at) {
        float sum = 0;
        int n = at;
        do {
            sum += ((x[n] + x[n + 1]) + (x[n + 2] + x[n + 3])) + ((x[n + 4] + x[n + 5]) + (x[n + 6] + x[n + 7]));
            n += 8;
        } while (n < at + periodChips / CELLS_PER_PERIOD);
        cells[3 * slot + part] = sum;
        for (int back = 1; back < CELLS_PER_PERIOD; back++) {
            sum += cells[3 * ((slot - back) & MASK) + part];
        }
        periods[3 * slot + part] = sum;
        periods[3 * slot + part + cells.length] = sum;
    }

    private void score() {
        int first = 3 * (int) ((cellsDone - 1 - FIELD_CELLS + CELLS_PER_PERIOD) & MASK);
        float sumRe = 0;
        float sumIm = 0;
        float energy = periods[first + 2];
        for (int k = 1; k < PERIODS; k++) {
            int at = first + 3 * CELLS_PER_PERIOD * k;
            sumRe += PRODUCT_SIGNS[k] * periods[at];
            sumIm += PRODUCT_SIGNS[k] * periods[at + 1];
            energy += periods[at + 2];
        }
        double re = sumRe;
        double im = sumIm;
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
