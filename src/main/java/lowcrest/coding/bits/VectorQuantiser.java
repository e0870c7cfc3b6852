package lowcrest.coding.bits;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twin of {@link Quantiser}. No vector has fewer than eight bytes, so it needs eight float lanes. */
final class VectorQuantiser {
    private static final VectorSpecies<Float> FLOATS = VectorLanes.FLOATS;
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_64;

    /** See {@link lowcrest.coding.ldpc.VectorMinSum#EXACT}. */
    private static final Class<? extends ByteVector> EXACT_BYTES =
            ByteVector.zero(BYTES).getClass();

    private static final Class<? extends FloatVector> EXACT_FLOATS =
            FloatVector.zero(FLOATS).getClass();
    private static final Class<? extends IntVector> EXACT_INTS =
            FloatVector.zero(FLOATS).reinterpretAsInts().getClass();

    private VectorQuantiser() {}

    static int toBytes(float[] soft, int from, int count, float scale, int limit, byte[] out, int at) {
        int end = FLOATS.length() == BYTES.length() ? FLOATS.loopBound(count) : 0;
        Bounds.check(soft, from, end);
        Bounds.check(out, at, end);
        for (int n = 0; n < end; n += FLOATS.length()) {
            var rounded =
                    FloatVector.fromArray(FLOATS, soft, from + n).mul(scale).add(VectorLanes.ROUNDER);
            var whole = EXACT_FLOATS
                    .cast(rounded)
                    .reinterpretAsInts()
                    .min(VectorLanes.ROUNDER_BITS + limit)
                    .max(VectorLanes.ROUNDER_BITS - limit);
            EXACT_BYTES
                    .cast(EXACT_INTS.cast(whole).convertShape(VectorOperators.I2B, BYTES, 0))
                    .intoArray(out, at + n);
        }
        return end;
    }
}
