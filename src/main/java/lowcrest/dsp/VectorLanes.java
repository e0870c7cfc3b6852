package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector shapes of every kernel: the processor's own, up to 256 bits, which short blocks can still fill. */
public final class VectorLanes {
    private static final boolean WIDE = FloatVector.SPECIES_PREFERRED.length() >= Simd.MAX_LANES;

    public static final VectorSpecies<Float> FLOATS = WIDE ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;
    public static final VectorSpecies<Short> SHORTS =
            ShortVector.SPECIES_PREFERRED.length() >= 16 ? ShortVector.SPECIES_256 : ShortVector.SPECIES_128;

    private VectorLanes() {}
}
