package lowcrest.dsp.transform;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;

/**
 * The vector twin of {@link FftColumns#transpose}, for eight lanes. Java 17 cannot shuffle two vectors at once, so each 8 × 8 block
 * is skewed along its vectors, sheared across them by three rounds of blends, and skewed back.
 */
final class VectorTranspose {
    private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_256;
    private static final VectorShuffle<Float> UP1 = up(1),
            UP2 = up(2),
            UP3 = up(3),
            UP4 = up(4),
            UP5 = up(5),
            UP6 = up(6),
            UP7 = up(7);
    private static final VectorMask<Float> ONES = VectorMask.fromLong(LANES, 0b10101010);
    private static final VectorMask<Float> TWOS = VectorMask.fromLong(LANES, 0b11001100);
    private static final VectorMask<Float> FOURS = VectorMask.fromLong(LANES, 0b11110000);

    private VectorTranspose() {}

    static void columns(float[] x, int[] places, float[] rows) {
        int width = places.length;
        int last = 8 * (width - 1); // as a mask it changes no true place, and keeps any other in bounds
        Bounds.check(x, rows, 0, 8L * width);
        for (int k = 0; k <= width - 8; k += 8) {
            var a0 = FloatVector.fromArray(LANES, x, places[k] & last);
            var a1 = FloatVector.fromArray(LANES, x, places[k + 1] & last).rearrange(UP1);
            var a2 = FloatVector.fromArray(LANES, x, places[k + 2] & last).rearrange(UP2);
            var a3 = FloatVector.fromArray(LANES, x, places[k + 3] & last).rearrange(UP3);
            var a4 = FloatVector.fromArray(LANES, x, places[k + 4] & last).rearrange(UP4);
            var a5 = FloatVector.fromArray(LANES, x, places[k + 5] & last).rearrange(UP5);
            var a6 = FloatVector.fromArray(LANES, x, places[k + 6] & last).rearrange(UP6);
            var a7 = FloatVector.fromArray(LANES, x, places[k + 7] & last).rearrange(UP7);
            var b0 = a0.blend(a1, ONES);
            var b1 = a1.blend(a2, ONES);
            var b2 = a2.blend(a3, ONES);
            var b3 = a3.blend(a4, ONES);
            var b4 = a4.blend(a5, ONES);
            var b5 = a5.blend(a6, ONES);
            var b6 = a6.blend(a7, ONES);
            var b7 = a7.blend(a0, ONES);
            var c0 = b0.blend(b2, TWOS);
            var c1 = b1.blend(b3, TWOS);
            var c2 = b2.blend(b4, TWOS);
            var c3 = b3.blend(b5, TWOS);
            var c4 = b4.blend(b6, TWOS);
            var c5 = b5.blend(b7, TWOS);
            var c6 = b6.blend(b0, TWOS);
            var c7 = b7.blend(b1, TWOS);
            c0.blend(c4, FOURS).intoArray(rows, k);
            c7.blend(c3, FOURS).rearrange(UP7).intoArray(rows, k + width);
            c6.blend(c2, FOURS).rearrange(UP6).intoArray(rows, k + 2 * width);
            c5.blend(c1, FOURS).rearrange(UP5).intoArray(rows, k + 3 * width);
            c4.blend(c0, FOURS).rearrange(UP4).intoArray(rows, k + 4 * width);
            c3.blend(c7, FOURS).rearrange(UP3).intoArray(rows, k + 5 * width);
            c2.blend(c6, FOURS).rearrange(UP2).intoArray(rows, k + 6 * width);
            c1.blend(c5, FOURS).rearrange(UP1).intoArray(rows, k + 7 * width);
        }
    }

    private static VectorShuffle<Float> up(int lanes) {
        return VectorShuffle.fromOp(LANES, n -> (n - lanes) & 7);
    }
}
