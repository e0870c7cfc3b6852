package lowcrest.dsp.filter;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins, for eight lanes, of {@link Decimator}'s dealing into two phases and of {@link Polyphase}'s joining them. */
final class VectorPhases {
    private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_256;
    private static final boolean FITS = VectorLanes.FLOATS.length() == LANES.length();
    private static final VectorShuffle<Float> EVENS_FIRST = VectorShuffle.fromOp(LANES, n -> (2 * n + n / 4) & 7);
    private static final VectorShuffle<Float> ODDS_FIRST = VectorShuffle.fromOp(LANES, n -> (2 * n + 1 - n / 4) & 7);
    private static final VectorShuffle<Float> HALVES = VectorShuffle.fromOp(LANES, n -> n ^ 4);
    private static final VectorMask<Float> FOURS = VectorMask.fromLong(LANES, 0b11110000);

    private static final VectorShuffle<Float> LOW_TWICE = VectorShuffle.fromOp(LANES, n -> n / 2);
    private static final VectorShuffle<Float> HIGH_TWICE = VectorShuffle.fromOp(LANES, n -> 4 + n / 2);
    private static final VectorMask<Float> ONES = VectorMask.fromLong(LANES, 0b10101010);

    private VectorPhases() {}

    /** Writes up to {@code count} samples of two phases in turn to the start of {@code out}, and returns how many of each. */
    static int zip(float[] even, float[] odd, int from, int count, float[] out) {
        int end = FITS ? count & -8 : 0;
        Bounds.check(even, odd, from, end);
        Bounds.check(out, 0, 2L * end);
        for (int n = 0; n < end; n += 8) {
            var a = FloatVector.fromArray(LANES, even, from + n);
            var b = FloatVector.fromArray(LANES, odd, from + n);
            a.rearrange(LOW_TWICE).blend(b.rearrange(LOW_TWICE), ONES).intoArray(out, 2 * n);
            a.rearrange(HIGH_TWICE).blend(b.rearrange(HIGH_TWICE), ONES).intoArray(out, 2 * n + 8);
        }
        return end;
    }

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
            b.blend(a, FOURS).rearrange(HALVES).intoArray(rows, rowLength + n);
        }
        return end;
    }
}
