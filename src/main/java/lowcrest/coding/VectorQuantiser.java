package lowcrest.coding;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.VectorLanes;

/** Vector twin of {@link Quantiser}. No vector has fewer than eight bytes, so it needs eight float lanes. */
final class VectorQuantiser {
    private static final VectorSpecies<Float> FLOATS = VectorLanes.FLOATS;
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_64;

    private VectorQuantiser() {}

    static int toBytes(float[] soft, int from, int count, float scale, int limit, byte[] out, int at) {
        int end = FLOATS.length() == BYTES.length() ? FLOATS.loopBound(count) : 0;
        for (int n = 0; n < end; n += FLOATS.length()) {
            var whole = FloatVector.fromArray(FLOATS, soft, from + n)
                    .mul(scale)
                    .add(VectorLanes.ROUNDER)
                    .reinterpretAsInts()
                    .min(VectorLanes.ROUNDER_BITS + limit)
                    .max(VectorLanes.ROUNDER_BITS - limit);
            ((ByteVector) whole.convertShape(VectorOperators.I2B, BYTES, 0)).intoArray(out, at + n);
        }
        return end;
    }
}
