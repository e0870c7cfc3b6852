package lowcrest.coding;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/** Bits to constellation points. */
public final class Mapper {
    private static final float[][] LEVELS =
            Arrays.stream(Modulation.values()).map(Mapper::levels).toArray(float[][]::new);

    private Mapper() {}

    /** Maps symbols [first, first + count) of a run of {@code planeSize} to the start of {@code symbols}. */
    public static void map(Modulation modulation, byte[] bits, int planeSize, int first, int count, Samples symbols) {
        int stride = modulation.rails() * planeSize;
        mapRail(modulation, bits, first, stride, symbols.re, count);
        if (modulation.rails() == 2) {
            mapRail(modulation, bits, planeSize + first, stride, symbols.im, count);
        } else {
            Arrays.fill(symbols.im, 0, count, 0);
        }
    }

    /** A rail's coordinates, by its bits. */
    @SuppressWarnings("EnumOrdinal") // a table of this enum's own constants
    static float[] levelsOf(Modulation modulation) {
        return LEVELS[modulation.ordinal()];
    }

    private static void mapRail(Modulation modulation, byte[] bits, int from, int stride, float[] out, int count) {
        int depth = modulation.bitsPerRail();
        int done = Simd.ENABLED ? VectorMapper.mapRail(bits, from, stride, depth, modulation.unit(), out, count) : 0;
        float[] levels = levelsOf(modulation);
        for (int n = done; n < count; n++) {
            int label = 0;
            for (int rank = 0; rank < depth; rank++) {
                label = 2 * label + bits[from + rank * stride + n];
            }
            out[n] = levels[label];
        }
    }

    private static float[] levels(Modulation modulation) {
        float[] levels = new float[1 << modulation.bitsPerRail()];
        for (int label = 0; label < levels.length; label++) {
            levels[label] = modulation.level(label);
        }
        return levels;
    }
}
