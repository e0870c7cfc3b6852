package lowcrest.coding;

import java.util.Arrays;
import lowcrest.dsp.Samples;

/** Bits to constellation points. */
public final class Mapper {
    private static final float[][] LEVELS =
            Arrays.stream(Modulation.values()).map(Mapper::levels).toArray(float[][]::new);

    private Mapper() {}

    /** Maps symbols [first, first + count) of a run of {@code planeSize} to the start of {@code symbols}. */
    public static void map(Modulation modulation, byte[] bits, int planeSize, int first, int count, Samples symbols) {
        float[] levels = levelsOf(modulation);
        int stride = modulation.rails() * planeSize;
        mapRail(levels, bits, first, stride, symbols.re, count);
        if (modulation.rails() == 2) {
            mapRail(levels, bits, planeSize + first, stride, symbols.im, count);
        } else {
            Arrays.fill(symbols.im, 0, count, 0);
        }
    }

    /** A rail's coordinates, by its bits. */
    @SuppressWarnings("EnumOrdinal") // a table of this enum's own constants
    static float[] levelsOf(Modulation modulation) {
        return LEVELS[modulation.ordinal()];
    }

    /** One loop for each depth, so that the compiler sees straight code. */
    private static void mapRail(float[] levels, byte[] bits, int a, int stride, float[] out, int count) {
        int b = a + stride;
        int c = b + stride;
        int d = c + stride;
        switch (levels.length) {
            case 2 -> {
                for (int n = 0; n < count; n++) {
                    out[n] = levels[bits[a + n]];
                }
            }
            case 4 -> {
                for (int n = 0; n < count; n++) {
                    out[n] = levels[2 * bits[a + n] + bits[b + n]];
                }
            }
            case 8 -> {
                for (int n = 0; n < count; n++) {
                    out[n] = levels[4 * bits[a + n] + 2 * bits[b + n] + bits[c + n]];
                }
            }
            case 16 -> {
                for (int n = 0; n < count; n++) {
                    out[n] = levels[8 * bits[a + n] + 4 * bits[b + n] + 2 * bits[c + n] + bits[d + n]];
                }
            }
            default -> {
                for (int n = 0; n < count; n++) {
                    out[n] = levels[
                            16 * bits[a + n]
                                    + 8 * bits[b + n]
                                    + 4 * bits[c + n]
                                    + 2 * bits[d + n]
                                    + bits[d + stride + n]];
                }
            }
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
