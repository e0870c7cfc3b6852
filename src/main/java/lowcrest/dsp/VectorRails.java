package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link Rails}. Those that reduce a run take whole vectors only. */
final class VectorRails {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorRails() {}

    static float sum(float[] x, int from, int to) {
        int end = LANES.loopBound(to - from);
        Bounds.check(x, from, end);
        var sum = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            sum = sum.add(FloatVector.fromArray(LANES, x, from + n));
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }

    static float largest(float[] x, int from, int to, float sign) {
        int end = LANES.loopBound(to - from);
        Bounds.check(x, from, end);
        var largest = FloatVector.broadcast(LANES, Float.NEGATIVE_INFINITY);
        for (int n = 0; n < end; n += LANES.length()) {
            var value = FloatVector.fromArray(LANES, x, from + n).mul(sign);
            largest = largest.blend(value, value.compare(VectorOperators.GT, largest));
        }
        return largest.reduceLanes(VectorOperators.MAX);
    }

    static int countAtLeast(float[] x, int from, int to, float sign, float level) {
        int end = LANES.loopBound(to - from);
        Bounds.check(x, from, end);
        int count = 0;
        for (int n = 0; n < end; n += LANES.length()) {
            count += FloatVector.fromArray(LANES, x, from + n)
                    .mul(sign)
                    .compare(VectorOperators.GE, level)
                    .trueCount();
        }
        return count;
    }

    /** The start of the first whole vector in which sign·x passes {@code level}, or of the tail. */
    static int skipUpTo(float[] x, int from, int to, float sign, float level) {
        int end = LANES.loopBound(to - from);
        Bounds.check(x, from, end);
        int n = 0;
        for (; n < end; n += LANES.length()) {
            if (FloatVector.fromArray(LANES, x, from + n)
                    .mul(sign)
                    .compare(VectorOperators.GT, level)
                    .anyTrue()) {
                break;
            }
        }
        return from + n;
    }

    static int hold(float[] x, float[] peak, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(x, peak, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var held = FloatVector.fromArray(LANES, peak, n);
            var value = FloatVector.fromArray(LANES, x, n);
            held.blend(value, value.compare(VectorOperators.GT, held)).intoArray(peak, n);
        }
        return end;
    }

    static int power(float[] re, float[] im, int from, float centreRe, float centreIm, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(y, at, end);
        var zero = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            var present = i.mul(i).add(q.mul(q)).compare(VectorOperators.GT, zero);
            i = i.sub(centreRe);
            q = q.sub(centreIm);
            zero.blend(i.mul(i).add(q.mul(q)), present).intoArray(y, at + n);
        }
        return end;
    }
}
