package lowcrest.waveform.user;

import java.util.Arrays;
import java.util.stream.IntStream;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.spi.BlockPrecoder;

/** Where a precoder U puts each symbol's power: |U[k][s]|² on subcarrier k, measured by sending one symbol at a time. */
final class Footprint {
    private static final double TOLERANCE = 1e-3;
    private static final float NEGLIGIBLE_SHARE = 1e-9f;

    private final String name;
    private final int size;

    /** For each symbol, the subcarriers that carry it and their shares. */
    private final int[][] carriers;

    private final float[][] shares;

    /** For each subcarrier, the end of the narrowest band around it that no symbol leaves. */
    private final int[] bandEnd;

    private final boolean even;

    Footprint(String name, BlockPrecoder precoder, int size) {
        this.name = name;
        this.size = size;
        carriers = new int[size][];
        shares = new float[size][];
        Samples mixture = new Samples(size);
        new GaussianNoise(1).add(mixture, 0, size, 1);
        Samples sum = new Samples(size);
        for (int s = 0; s < size; s++) {
            Samples column = new Samples(size);
            column.re[s] = 1;
            precoder.spread(column.re, column.im);
            note(s, column);
            for (int k = 0; k < size; k++) {
                sum.re[k] += mixture.re[s] * column.re[k] - mixture.im[s] * column.im[k];
                sum.im[k] += mixture.re[s] * column.im[k] + mixture.im[s] * column.re[k];
            }
        }
        checkOn(precoder, mixture, sum);
        bandEnd = bands();
        even = IntStream.range(0, size).allMatch(this::fillsItsBandEvenly);
    }

    /** Whether every symbol has an equal share of each subcarrier in its band. */
    boolean isEven() {
        return even;
    }

    int bandAt(int subcarrier) {
        return bandEnd[subcarrier] - subcarrier;
    }

    /** Replaces a value for each subcarrier by each symbol's weighted mean of them. */
    void average(float[] values, float[] scratch) {
        System.arraycopy(values, 0, scratch, 0, size);
        for (int s = 0; s < size; ) {
            float mean = 0;
            for (int n = 0; n < carriers[s].length; n++) {
                mean += shares[s][n] * scratch[carriers[s][n]];
            }
            int end = even ? bandEnd[s] : s + 1;
            Arrays.fill(values, s, end, mean);
            s = end;
        }
    }

    private void note(int symbol, Samples column) {
        double energy = energy(column);
        require(Math.abs(energy - 1) < TOLERANCE, "spread gives a symbol of energy 1 the energy " + (float) energy);
        carriers[symbol] = IntStream.range(0, size)
                .filter(k -> column.power(k) > NEGLIGIBLE_SHARE)
                .toArray();
        shares[symbol] = new float[carriers[symbol].length];
        for (int n = 0; n < carriers[symbol].length; n++) {
            shares[symbol][n] = (float) (column.power(carriers[symbol][n]) / energy);
        }
    }

    private void checkOn(BlockPrecoder precoder, Samples symbols, Samples sumOfColumns) {
        Samples block = new Samples(size);
        symbols.copyTo(0, block, 0, size);
        precoder.spread(block.re, block.im);
        require(isNear(block, sumOfColumns), "spread is not linear");
        require(Math.abs(energy(block) / energy(symbols) - 1) < TOLERANCE, "spread changes a block's energy");
        precoder.despread(block.re, block.im);
        require(isNear(block, symbols), "despread does not undo spread");
    }

    private int[] bands() {
        int[] reach = IntStream.range(0, size).toArray();
        for (int s = 0; s < size; s++) {
            int low = Math.min(s, carriers[s][0]);
            reach[low] = Math.max(reach[low], Math.max(s, carriers[s][carriers[s].length - 1]));
        }
        int[] ends = new int[size];
        int start = 0;
        int last = 0;
        for (int k = 0; k < size; k++) {
            last = Math.max(last, reach[k]);
            if (last == k) {
                Arrays.fill(ends, start, k + 1, k + 1);
                start = k + 1;
            }
        }
        return ends;
    }

    private boolean fillsItsBandEvenly(int symbol) {
        int width = carriers[symbol].length;
        int first = carriers[symbol][0];
        return (first == 0 || bandEnd[first - 1] == first)
                && bandAt(first) == width
                && IntStream.range(0, width).allMatch(n -> Math.abs(shares[symbol][n] * width - 1) < TOLERANCE);
    }

    private double energy(Samples block) {
        return IntStream.range(0, size).mapToDouble(block::power).sum();
    }

    private boolean isNear(Samples a, Samples b) {
        return IntStream.range(0, size).allMatch(k -> Math.hypot(a.re[k] - b.re[k], a.im[k] - b.im[k]) < TOLERANCE);
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInput("the waveform " + name + " is not unitary on " + size + " subcarriers: " + otherwise);
        }
    }
}
