package lowcrest.coding;

import java.util.Objects;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twin of {@link Mapper}, which works out {@link Modulation#level} in each lane. It needs eight float lanes. */
final class VectorMapper {
    private static final VectorSpecies<Float> FLOATS = VectorLanes.FLOATS;
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_64;

    /** See {@link lowcrest.coding.ldpc.VectorMinSum#EXACT}. */
    private static final Class<? extends ByteVector> EXACT_BYTES =
            ByteVector.zero(BYTES).getClass();

    private static final Class<? extends FloatVector> EXACT_FLOATS =
            FloatVector.zero(FLOATS).getClass();

    private VectorMapper() {}

    /** One pass for each plane, from the last: y ← (1 − 2·bit)·(2^rank − y), scaled at the end. */
    static int mapRail(byte[] bits, int from, int stride, int depth, float unit, float[] out, int count) {
        int end = FLOATS.length() == BYTES.length() ? FLOATS.loopBound(count) : 0;
        Bounds.check(out, 0, end);
        Objects.checkIndex(depth, Modulation.MAX_BITS);
        for (int rank = 0; rank < depth; rank++) {
            int at = from + (depth - 1 - rank) * stride;
            Bounds.check(bits, at, end);
            float gain = rank == depth - 1 ? unit : 1;
            if (rank == 0) {
                start(bits, at, gain, out, end);
            } else {
                fold(bits, at, 1 << rank, gain, out, end);
            }
        }
        return end;
    }

    private static void start(byte[] bits, int at, float gain, float[] out, int end) {
        for (int n = 0; n < end; n += FLOATS.length()) {
            var bit = (FloatVector) EXACT_BYTES
                    .cast(ByteVector.fromArray(BYTES, bits, at + n))
                    .convertShape(VectorOperators.B2F, FLOATS, 0);
            EXACT_FLOATS.cast(bit.mul(-2 * gain).add(gain)).intoArray(out, n);
        }
    }

    private static void fold(byte[] bits, int at, float middle, float gain, float[] out, int end) {
        for (int n = 0; n < end; n += FLOATS.length()) {
            var bit = (FloatVector) EXACT_BYTES
                    .cast(ByteVector.fromArray(BYTES, bits, at + n))
                    .convertShape(VectorOperators.B2F, FLOATS, 0);
            var size = FloatVector.broadcast(FLOATS, middle).sub(FloatVector.fromArray(FLOATS, out, n));
            EXACT_FLOATS.cast(bit.mul(-2 * gain).add(gain).mul(size)).intoArray(out, n);
        }
    }
}
