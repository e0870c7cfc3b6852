package lowcrest.coding;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/** Bits to constellation points. */
public final class Mapper {

    private Mapper() {}

    /** Maps symbols [first, first + count) of a run of {@code planeSize} to the start of {@code symbols}. */
    public static void map(Modulation modulation, byte[] bits, int planeSize, int first, int count, Samples symbols) {
        if (!modulation.isSquare()) {
            Psk8.map(bits, planeSize, first, count, symbols);
            return;
        }
        int stride = modulation.rails() * planeSize;
        mapRail(modulation, bits, first, stride, symbols.re, count);
        if (modulation.rails() == 2) {
            mapRail(modulation, bits, planeSize + first, stride, symbols.im, count);
        } else {
            Arrays.fill(symbols.im, 0, count, 0);
        }
    }

    private static void mapRail(Modulation modulation, byte[] bits, int from, int stride, float[] out, int count) {
        int depth = modulation.bitsPerRail();
        int done = Simd.ENABLED ? VectorMapper.mapRail(bits, from, stride, depth, modulation.unit(), out, count) : 0;
        float[] levels = modulation.levels;
        for (int n = done; n < count; n++) {
            int label = 0;
            for (int rank = 0; rank < depth; rank++) {
                label = 2 * label + bits[from + rank * stride + n];
            }
            out[n] = levels[label];
        }
    }
}
