package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Vector twins that sum across lanes, for eight of them. A fold adds neighbouring lanes of two vectors and packs both results into
 * one, so three rounds leave the sums of eight vectors side by side.
 */
public final class VectorFolds {
    private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_256;
    private static final boolean FITS = VectorLanes.FLOATS.length() == LANES.length();
    private static final VectorMask<Float> ONES = VectorMask.fromLong(LANES, 0b10101010);
    private static final VectorMask<Float> TWOS = VectorMask.fromLong(LANES, 0b11001100);
    private static final VectorMask<Float> FOURS = VectorMask.fromLong(LANES, 0b11110000);
    private static final VectorShuffle<Float> SWAP1 = VectorShuffle.fromOp(LANES, n -> n ^ 1);
    private static final VectorShuffle<Float> SWAP2 = VectorShuffle.fromOp(LANES, n -> n ^ 2);
    private static final VectorShuffle<Float> SWAP4 = VectorShuffle.fromOp(LANES, n -> n ^ 4);
    private static final VectorShuffle<Float> ZIP = VectorShuffle.fromOp(LANES, n -> n / 2 + 4 * (n & 1));

    private VectorFolds() {}

    /** For {@link Rails#sumEights}. */
    static int eights(float[] x, int count, float[] sums, int at) {
        int end = FITS ? count & -8 : 0;
        Bounds.check(x, 0, 8L * end);
        Bounds.check(sums, at, end);
        for (int n = 0; n < end; n += 8) {
            var a = FloatVector.fromArray(LANES, x, 8 * n);
            var b = FloatVector.fromArray(LANES, x, 8 * n + 8);
            var c = FloatVector.fromArray(LANES, x, 8 * n + 16);
            var d = FloatVector.fromArray(LANES, x, 8 * n + 24);
            var ab = a.blend(b, ONES).add(b.blend(a, ONES).rearrange(SWAP1));
            var cd = c.blend(d, ONES).add(d.blend(c, ONES).rearrange(SWAP1));
            var low = ab.blend(cd, TWOS).add(cd.blend(ab, TWOS).rearrange(SWAP2));
            a = FloatVector.fromArray(LANES, x, 8 * n + 32);
            b = FloatVector.fromArray(LANES, x, 8 * n + 40);
            c = FloatVector.fromArray(LANES, x, 8 * n + 48);
            d = FloatVector.fromArray(LANES, x, 8 * n + 56);
            ab = a.blend(b, ONES).add(b.blend(a, ONES).rearrange(SWAP1));
            cd = c.blend(d, ONES).add(d.blend(c, ONES).rearrange(SWAP1));
            var high = ab.blend(cd, TWOS).add(cd.blend(ab, TWOS).rearrange(SWAP2));
            low.blend(high, FOURS).add(high.blend(low, FOURS).rearrange(SWAP4)).intoArray(sums, at + n);
        }
        return end;
    }

    /**
     * For a {@link lowcrest.dsp.filter.Decimator} by four with 17 taps, on one rail. Each vector holds the four phases of two outputs.
     *
     * @param groups each four taps, twice over; the fifth group ends with the last tap
     */
    public static int quarter(float[] x, int from, float[] groups, float[] y, int at, int count) {
        int end = FITS ? count & -8 : 0;
        Bounds.check(x, from, end > 0 ? 4L * end + 13 : 0);
        Bounds.check(groups, 0, 40);
        Bounds.check(y, at, end);
        var t0 = FloatVector.fromArray(LANES, groups, 0);
        var t1 = FloatVector.fromArray(LANES, groups, 8);
        var t2 = FloatVector.fromArray(LANES, groups, 16);
        var t3 = FloatVector.fromArray(LANES, groups, 24);
        var t4 = FloatVector.fromArray(LANES, groups, 32);
        for (int n = 0; n < end; n += 8) {
            int first = from + 4 * n;
            var a = FloatVector.fromArray(LANES, x, first).mul(t0);
            a = FloatVector.fromArray(LANES, x, first + 4).fma(t1, a);
            a = FloatVector.fromArray(LANES, x, first + 8).fma(t2, a);
            a = FloatVector.fromArray(LANES, x, first + 12).fma(t3, a);
            a = FloatVector.fromArray(LANES, x, first + 13).fma(t4, a);
            var b = FloatVector.fromArray(LANES, x, first + 8).mul(t0);
            b = FloatVector.fromArray(LANES, x, first + 12).fma(t1, b);
            b = FloatVector.fromArray(LANES, x, first + 16).fma(t2, b);
            b = FloatVector.fromArray(LANES, x, first + 20).fma(t3, b);
            b = FloatVector.fromArray(LANES, x, first + 21).fma(t4, b);
            var c = FloatVector.fromArray(LANES, x, first + 16).mul(t0);
            c = FloatVector.fromArray(LANES, x, first + 20).fma(t1, c);
            c = FloatVector.fromArray(LANES, x, first + 24).fma(t2, c);
            c = FloatVector.fromArray(LANES, x, first + 28).fma(t3, c);
            c = FloatVector.fromArray(LANES, x, first + 29).fma(t4, c);
            var d = FloatVector.fromArray(LANES, x, first + 24).mul(t0);
            d = FloatVector.fromArray(LANES, x, first + 28).fma(t1, d);
            d = FloatVector.fromArray(LANES, x, first + 32).fma(t2, d);
            d = FloatVector.fromArray(LANES, x, first + 36).fma(t3, d);
            d = FloatVector.fromArray(LANES, x, first + 37).fma(t4, d);
            var ab = a.blend(b, ONES).add(b.blend(a, ONES).rearrange(SWAP1));
            var cd = c.blend(d, ONES).add(d.blend(c, ONES).rearrange(SWAP1));
            ab.blend(cd, TWOS)
                    .add(cd.blend(ab, TWOS).rearrange(SWAP2))
                    .rearrange(ZIP)
                    .intoArray(y, at + n);
        }
        return end;
    }
}
