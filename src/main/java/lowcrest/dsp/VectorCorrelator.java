package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link Correlator}; each leaves one partial sum for each lane in {@code lanes}. */
final class VectorCorrelator {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorCorrelator() {}

    static int correlate(
            float[] aRe, float[] aIm, int aFrom, float[] bRe, float[] bIm, int bFrom, int count, float[] lanes) {
        int end = LANES.loopBound(count);
        Bounds.check(aRe, aIm, aFrom, end);
        Bounds.check(bRe, bIm, bFrom, end);
        Bounds.check(lanes, 0, 2 * Simd.MAX_LANES);
        var re = FloatVector.zero(LANES);
        var im = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            var ai = FloatVector.fromArray(LANES, aRe, aFrom + n);
            var aq = FloatVector.fromArray(LANES, aIm, aFrom + n);
            var bi = FloatVector.fromArray(LANES, bRe, bFrom + n);
            var bq = FloatVector.fromArray(LANES, bIm, bFrom + n);
            re = re.add(ai.mul(bi).add(aq.mul(bq)));
            im = im.add(aq.mul(bi).sub(ai.mul(bq)));
        }
        re.intoArray(lanes, 0);
        im.intoArray(lanes, Simd.MAX_LANES);
        return end;
    }

    static int weigh(float[] xRe, float[] xIm, int from, float[] w, int wFrom, int count, float[] lanes) {
        int end = LANES.loopBound(count);
        Bounds.check(xRe, xIm, from, end);
        Bounds.check(w, wFrom, end);
        Bounds.check(lanes, 0, 2 * Simd.MAX_LANES);
        var re = FloatVector.zero(LANES);
        var im = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            var weight = FloatVector.fromArray(LANES, w, wFrom + n);
            re = re.add(FloatVector.fromArray(LANES, xRe, from + n).mul(weight));
            im = im.add(FloatVector.fromArray(LANES, xIm, from + n).mul(weight));
        }
        re.intoArray(lanes, 0);
        im.intoArray(lanes, Simd.MAX_LANES);
        return end;
    }

    static int energy(float[] re, float[] im, int from, int count, float[] lanes) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(lanes, 0, Simd.MAX_LANES);
        var total = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            total = total.add(i.mul(i).add(q.mul(q)));
        }
        total.intoArray(lanes, 0);
        return end;
    }

    static int sum(float[] x, int from, int count, float[] lanes) {
        int end = LANES.loopBound(count);
        Bounds.check(x, from, end);
        Bounds.check(lanes, 0, Simd.MAX_LANES);
        var total = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            total = total.add(FloatVector.fromArray(LANES, x, from + n));
        }
        total.intoArray(lanes, 0);
        return end;
    }

    static int moments(float[] xRe, float[] xIm, int from, int count, float[] lanes) {
        int end = LANES.loopBound(count);
        Bounds.check(xRe, xIm, from, end);
        Bounds.check(lanes, 0, 3 * Simd.MAX_LANES);
        var re = FloatVector.zero(LANES);
        var im = FloatVector.zero(LANES);
        var energy = FloatVector.zero(LANES);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, xRe, from + n);
            var q = FloatVector.fromArray(LANES, xIm, from + n);
            re = re.add(i);
            im = im.add(q);
            energy = energy.add(i.fma(i, q.mul(q)));
        }
        re.intoArray(lanes, 0);
        im.intoArray(lanes, Simd.MAX_LANES);
        energy.intoArray(lanes, 2 * Simd.MAX_LANES);
        return end;
    }
}
