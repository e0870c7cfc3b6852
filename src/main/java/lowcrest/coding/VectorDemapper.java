package lowcrest.coding;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link Demapper}; each gives the same bits as its scalar loop. */
final class VectorDemapper {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorDemapper() {}

    static int demapRail(float[] y, float[] snr, int count, int depth, float unit, float[] soft, int at, int stride) {
        int end = LANES.loopBound(count);
        Bounds.check(y, snr, 0, end);
        Objects.checkIndex(depth, Modulation.MAX_BITS);
        for (int rank = 0; rank < depth; rank++) {
            Bounds.check(soft, at + rank * stride, end);
        }
        for (int n = 0; n < end; n += LANES.length()) {
            var weight = FloatVector.fromArray(LANES, snr, n).mul(4 * unit);
            var distance = FloatVector.fromArray(LANES, y, n);
            for (int rank = 0; rank < depth; rank++) {
                distance.mul(weight).intoArray(soft, at + rank * stride + n);
                distance = FloatVector.broadcast(LANES, (1 << (depth - 1 - rank)) * unit)
                        .sub(distance.abs());
            }
        }
        return end;
    }

    static int decideRail(float[] y, int from, int count, float spacing, float outermost, float[] points) {
        int end = LANES.loopBound(count);
        Bounds.check(y, from, end);
        Bounds.check(points, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            FloatVector.fromArray(LANES, y, from + n)
                    .mul(1 / spacing)
                    .sub(0.5f)
                    .add(VectorLanes.ROUNDER)
                    .reinterpretAsInts()
                    .min(VectorLanes.ROUNDER_BITS + (int) outermost)
                    .max(VectorLanes.ROUNDER_BITS - (int) outermost - 1)
                    .reinterpretAsFloats()
                    .sub(VectorLanes.ROUNDER)
                    .add(0.5f)
                    .mul(spacing)
                    .intoArray(points, n);
        }
        return end;
    }
}
