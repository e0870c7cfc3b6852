package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector shapes of every kernel: the processor's own, up to 256 bits, which short blocks can still fill. */
public final class VectorLanes {
    private static final boolean WIDE = FloatVector.SPECIES_PREFERRED.length() >= Simd.MAX_LANES;

    public static final VectorSpecies<Float> FLOATS = WIDE ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;
    public static final VectorSpecies<Short> SHORTS =
            ShortVector.SPECIES_PREFERRED.length() >= 16 ? ShortVector.SPECIES_256 : ShortVector.SPECIES_128;

    /** Adding this rounds a small float to a whole number, which is then the low bits of the sum. */
    public static final float ROUNDER = 12582912f;

    public static final int ROUNDER_BITS = 0x4b400000;

    private VectorLanes() {}

    /** Whether the processor multiplies and adds in one step, as the kernels need. On x86 that came with AVX2. */
    static boolean fuses() {
        String arch = System.getProperty("os.arch", "");
        return IntVector.SPECIES_PREFERRED.length() >= Simd.MAX_LANES || !(arch.equals("amd64") || arch.contains("86"));
    }
}
