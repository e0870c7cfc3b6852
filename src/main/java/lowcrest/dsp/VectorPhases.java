package lowcrest.dsp;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vector twins of {@link Decimator}'s dealing, for eight lanes, by the skewing of {@link VectorTranspose}. */
final class VectorPhases {
    private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_256;
    private static final boolean FITS = VectorLanes.FLOATS.length() == LANES.length();
    private static final VectorShuffle<Float> EVENS_FIRST = shuffle(n -> 2 * n + n / 4),
            ODDS_FIRST = shuffle(n -> 2 * n + 1 - n / 4);
    private static final VectorShuffle<Float> PAIRS0 = pairs(0),
            PAIRS1 = pairs(1),
            PAIRS2 = pairs(2),
            PAIRS3 = pairs(3);
    private static final VectorShuffle<Float> DOWN2 = shuffle(n -> n + 2),
            DOWN4 = shuffle(n -> n + 4),
            DOWN6 = shuffle(n -> n + 6);
    private static final VectorMask<Float> TWOS = VectorMask.fromLong(LANES, 0b11001100);
    private static final VectorMask<Float> FOURS = VectorMask.fromLong(LANES, 0b11110000);

    private VectorPhases() {}

    /** Deals up to {@code count} samples into each of two rows, and returns how many. */
    static int two(float[] x, int from, int count, float[] rows, int rowLength) {
        int end = FITS ? count & -8 : 0;
        Bounds.check(x, from, 2L * end);
        Bounds.check(rows, 0, end);
        Bounds.check(rows, rowLength, end);
        for (int n = 0; n < end; n += 8) {
            var a = FloatVector.fromArray(LANES, x, from + 2 * n).rearrange(EVENS_FIRST);
            var b = FloatVector.fromArray(LANES, x, from + 2 * n + 8).rearrange(ODDS_FIRST);
            a.blend(b, FOURS).intoArray(rows, n);
            b.blend(a, FOURS).rearrange(DOWN4).intoArray(rows, rowLength + n);
        }
        return end;
    }

    static int four(float[] x, int from, int count, float[] rows, int rowLength) {
        int end = FITS ? count & -8 : 0;
        Bounds.check(x, from, 4L * end);
        Bounds.check(rows, rowLength, end);
        Bounds.check(rows, 0, 3L * rowLength + end);
        for (int n = 0; n < end; n += 8) {
            var a0 = FloatVector.fromArray(LANES, x, from + 4 * n).rearrange(PAIRS0);
            var a1 = FloatVector.fromArray(LANES, x, from + 4 * n + 8).rearrange(PAIRS1);
            var a2 = FloatVector.fromArray(LANES, x, from + 4 * n + 16).rearrange(PAIRS2);
            var a3 = FloatVector.fromArray(LANES, x, from + 4 * n + 24).rearrange(PAIRS3);
            var b0 = a0.blend(a1, TWOS);
            var b1 = a1.blend(a2, TWOS);
            var b2 = a2.blend(a3, TWOS);
            var b3 = a3.blend(a0, TWOS);
            b0.blend(b2, FOURS).intoArray(rows, n);
            b3.blend(b1, FOURS).rearrange(DOWN2).intoArray(rows, rowLength + n);
            b2.blend(b0, FOURS).rearrange(DOWN4).intoArray(rows, 2 * rowLength + n);
            b1.blend(b3, FOURS).rearrange(DOWN6).intoArray(rows, 3 * rowLength + n);
        }
        return end;
    }

    /** Puts a vector's two samples of each phase side by side, skewed by so many pairs. */
    private static VectorShuffle<Float> pairs(int skew) {
        return shuffle(n -> ((n / 2 - skew) & 3) + 4 * (n & 1));
    }

    private static VectorShuffle<Float> shuffle(IntUnaryOperator source) {
        return VectorShuffle.fromOp(LANES, n -> source.applyAsInt(n) & 7);
    }
}
