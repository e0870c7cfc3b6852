package lowcrest.frame.sync;

import java.util.Arrays;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.frame.SyncField;

/**
 * The sums that {@link FrameSearch} judges, for a sync field that would end with each cell of a batch: the signed lag products,
 * and the energy. Chips are summed into cells, cells into periods, and periods into fields.
 */
final class FieldSums {
    static final int CELLS_PER_PERIOD = 4;
    static final int PERIODS = SyncField.PERIODS;
    static final int FIELD_CELLS = PERIODS * CELLS_PER_PERIOD;

    /** How many values of the batch before are still needed. */
    private static final int KEPT_CELLS = CELLS_PER_PERIOD - 1;

    private static final int KEPT_PERIODS = FIELD_CELLS - CELLS_PER_PERIOD;

    /** One quantity on its way from chips to fields. */
    private final class Ladder {
        private final float[] weights;
        private final int[] offsets;
        private final Samples cells = new Samples(KEPT_CELLS + maxCells);
        private final Samples periods = new Samples(KEPT_PERIODS + maxCells);
        final Samples fields = new Samples(maxCells);

        /** With a weight for each of the field's last periods. */
        Ladder(float[] weights) {
            this.weights = weights;
            offsets = IntStream.range(PERIODS - weights.length, PERIODS)
                    .map(k -> k * CELLS_PER_PERIOD)
                    .toArray();
        }

        void climb(int count) {
            Fir.filter(cells, 0, ofPeriod, periods, KEPT_PERIODS, count);
            Fir.filter(periods, 0, weights, offsets, fields, 0, count);
            cells.copyTo(count, cells, 0, KEPT_CELLS);
            periods.copyTo(count, periods, 0, KEPT_PERIODS);
        }
    }

    private final float[] ofPeriod = ones(CELLS_PER_PERIOD);
    private final int periodChips;
    private final int maxCells;
    private final Samples products;
    private final float[] powers;
    private final Ladder correlation;

    /** It has only an I. */
    private final Ladder energy;

    FieldSums(int periodChips, int maxPeriods) {
        this.periodChips = periodChips;
        maxCells = maxPeriods * CELLS_PER_PERIOD;
        products = new Samples(maxPeriods * periodChips);
        powers = new float[products.capacity()];
        float[] signs = new float[PERIODS - 1];
        for (int k = 1; k < PERIODS; k++) {
            signs[k - 1] = (float) (SyncField.sign(k - 1) * SyncField.sign(k));
        }
        correlation = new Ladder(signs);
        energy = new Ladder(ones(PERIODS));
    }

    /** Takes the next periods, which follow the last one before them in {@code chips}. */
    void add(Samples chips, int periods) {
        int cells = periods * CELLS_PER_PERIOD;
        Arithmetic.lagProducts(chips, periodChips, periods * periodChips, products, powers);
        sumCells(products.re, cells, correlation.cells.re);
        sumCells(products.im, cells, correlation.cells.im);
        sumCells(powers, cells, energy.cells.re);
        correlation.climb(cells);
        energy.climb(cells);
    }

    Samples correlations() {
        return correlation.fields;
    }

    float[] energies() {
        return energy.fields.re;
    }

    /** A cell has a multiple of eight chips. It spoils {@code x}. */
    private void sumCells(float[] x, int count, float[] cells) {
        int eights = periodChips / CELLS_PER_PERIOD / 8;
        if (eights == 1) {
            Rails.sumEights(x, count, cells, KEPT_CELLS);
            return;
        }
        Rails.sumEights(x, count * eights, x, 0);
        for (int cell = 0; cell < count; cell++) {
            float sum = 0;
            for (int n = 0; n < eights; n++) {
                sum += x[cell * eights + n];
            }
            cells[KEPT_CELLS + cell] = sum;
        }
    }

    private static float[] ones(int count) {
        float[] ones = new float[count];
        Arrays.fill(ones, 1);
        return ones;
    }
}
