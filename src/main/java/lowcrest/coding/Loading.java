package lowcrest.coding;

import java.util.List;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/**
 * A constellation and a power for each subcarrier, the same in every row. Neighbours share a level in groups. Level 0 is
 * silent. Levels 1 to 4 carry 2 bits, 5 to 8 carry 4, and so on up to 10 from level 17; within each run every level has 1.5 dB
 * less power than the one before. So the level rises with the channel's gain, and is as smooth as the channel is.
 *
 * <p>Number a row's bits by subcarrier, then rank, then rail. Bit s of row r, of R rows, is bit s·R + r of the run.
 */
public final class Loading implements Constellations {
    public static final int MAX_LEVEL = 31;
    public static final int MAX_GROUPS = 128;
    public static final int LEVELS_PER_MODULATION = 4;
    public static final double STEP_DB = 1.5;

    private static final List<Modulation> MODULATIONS =
            List.of(Modulation.QPSK, Modulation.QAM16, Modulation.QAM64, Modulation.QAM256, Modulation.QAM1024);

    private static final double[] POWERS = IntStream.rangeClosed(0, MAX_LEVEL)
            .mapToDouble(level -> level == 0 ? 0 : Decibels.toPower(-STEP_DB * (level - lowestLevel(bitsAt(level)))))
            .toArray();

    private final int subcarriers;
    private final int[] levels = new int[MAX_GROUPS];
    private int groups = 1;
    private int rowBits;
    private int topLevel;
    private double meanPower = 1;

    /** It starts silent. */
    public Loading(int subcarriers) {
        this.subcarriers = subcarriers;
    }

    public static int bitsAt(int level) {
        return 2 * Math.min(MODULATIONS.size(), (level + LEVELS_PER_MODULATION - 1) / LEVELS_PER_MODULATION);
    }

    /** The level with the most power for so many bits, which is the same for all. */
    public static int lowestLevel(int bits) {
        return 1 + (bits / 2 - 1) * LEVELS_PER_MODULATION;
    }

    /** Takes the levels of a power of two of equal groups, lowest frequency first. The mean power becomes 1. */
    public void set(int[] groupLevels, int count) {
        groups = count;
        rowBits = 0;
        topLevel = 0;
        meanPower = Double.MIN_NORMAL;
        for (int group = 0; group < count; group++) {
            int level = groupLevels[group];
            levels[group] = level;
            rowBits += bitsAt(level) * width();
            topLevel = Math.max(topLevel, level);
            meanPower += POWERS[level] / count;
        }
    }

    public int subcarriers() {
        return subcarriers;
    }

    public int groups() {
        return groups;
    }

    public int level(int group) {
        return levels[group];
    }

    public int bitsOn(int subcarrier) {
        return bitsAt(levels[subcarrier / width()]);
    }

    public double powerOn(int subcarrier) {
        return POWERS[levels[subcarrier / width()]] / meanPower;
    }

    @Override
    public Modulation densest() {
        return modulationAt(Math.max(1, topLevel));
    }

    @Override
    public int bits(int symbols) {
        return symbols / subcarriers * rowBits;
    }

    @Override
    public void map(byte[] bits, int total, int first, int count, Samples symbols) {
        int rows = total / subcarriers;
        symbols.clear(0, count);
        for (int k = 0, slot = first / subcarriers; k < subcarriers; slot += bitsOn(k++) * rows) {
            if (bitsOn(k) > 0) {
                Modulation modulation = modulationOn(k);
                float[] points = modulation.levels;
                float gain = (float) Math.sqrt(powerOn(k));
                int end = modulation.bits() * rows;
                for (int n = k, at = slot; n < count; n += subcarriers, at++) {
                    int i = 0;
                    int q = 0;
                    for (int bit = at; bit < at + end; bit += 2 * rows) {
                        i = 2 * i + bits[bit];
                        q = 2 * q + bits[bit + rows];
                    }
                    symbols.re[n] = gain * points[i];
                    symbols.im[n] = gain * points[q];
                }
            }
        }
    }

    /** The rule of {@link Demapper}, with each subcarrier's own unit. */
    @Override
    public void demap(SoftSymbols symbols, int count, float[] soft, int total, int first) {
        int rows = total / subcarriers;
        for (int k = 0, slot = first / subcarriers; k < subcarriers; slot += bitsOn(k++) * rows) {
            int depth = bitsOn(k) / 2;
            float unit = unitOn(k);
            for (int n = k, at = slot; n < count; n += subcarriers, at++) {
                float weight = 4 * unit * symbols.snr[n];
                float i = symbols.values.re[n];
                float q = symbols.values.im[n];
                for (int rank = 0; rank < depth; rank++) {
                    soft[at + 2 * rank * rows] = i * weight;
                    soft[at + (2 * rank + 1) * rows] = q * weight;
                    float boundary = (1 << (depth - 1 - rank)) * unit;
                    i = boundary - Math.abs(i);
                    q = boundary - Math.abs(q);
                }
            }
        }
    }

    @Override
    public void decide(Samples symbols, int from, int count, Samples points) {
        points.clear(0, count);
        int width = width();
        for (int group = 0; group < groups; group++) {
            int depth = bitsAt(levels[group]) / 2;
            float spacing = 2 * unitOn(group * width);
            float outermost = (1 << depth) / 2f - 0.5f;
            for (int start = group * width; start < count && depth > 0; start += subcarriers) {
                for (int n = start; n < start + width; n++) {
                    points.re[n] = Demapper.nearest(symbols.re[from + n], spacing, outermost);
                    points.im[n] = Demapper.nearest(symbols.im[from + n], spacing, outermost);
                }
            }
        }
    }

    private float unitOn(int subcarrier) {
        return bitsOn(subcarrier) == 0 ? 0 : (float) (modulationOn(subcarrier).unit() * Math.sqrt(powerOn(subcarrier)));
    }

    private Modulation modulationOn(int subcarrier) {
        return modulationAt(levels[subcarrier / width()]);
    }

    private static Modulation modulationAt(int level) {
        return MODULATIONS.get(bitsAt(level) / 2 - 1);
    }

    private int width() {
        return subcarriers / groups;
    }
}
