package lowcrest.amplifier.polynomial;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.Samples;
import lowcrest.dsp.VectorLanes;

/**
 * The vector twins of {@link Branches}, which give the same bits. The usual degree has a loop of its own, which keeps its weights in
 * registers.
 */
final class VectorBranches {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorBranches() {}

    static int amplitudes(float[] re, float[] im, float scale, float[] amplitudes) {
        int end = LANES.loopBound(amplitudes.length);
        Bounds.check(re, im, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, n);
            var q = FloatVector.fromArray(LANES, im, n);
            i.mul(i).add(q.mul(q)).sqrt().mul(scale).intoArray(amplitudes, n);
        }
        return end;
    }

    static int add(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(x.re, x.im, from, end);
        Bounds.check(r, rFrom, end);
        Bounds.check(y.re, y.im, at, end);
        if (w.length == 2 * (Branches.USUAL_DEGREE + 1)) {
            quartic(w, x, from, r, rFrom, y, at, end);
        } else {
            any(w, x, from, r, rFrom, y, at, end);
        }
        return end;
    }

    private static void quartic(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int end) {
        FloatVector c4 = FloatVector.broadcast(LANES, w[0]),
                s4 = FloatVector.broadcast(LANES, w[1]),
                c3 = FloatVector.broadcast(LANES, w[2]),
                s3 = FloatVector.broadcast(LANES, w[3]),
                c2 = FloatVector.broadcast(LANES, w[4]),
                s2 = FloatVector.broadcast(LANES, w[5]);
        FloatVector c1 = FloatVector.broadcast(LANES, w[6]),
                s1 = FloatVector.broadcast(LANES, w[7]),
                c0 = FloatVector.broadcast(LANES, w[8]),
                s0 = FloatVector.broadcast(LANES, w[9]);
        float[] re = x.re, im = x.im, yRe = y.re, yIm = y.im;
        for (int n = 0; n < end; n += LANES.length()) {
            var a = FloatVector.fromArray(LANES, r, rFrom + n);
            var c = a.fma(c4, c3).fma(a, c2).fma(a, c1).fma(a, c0);
            var s = a.fma(s4, s3).fma(a, s2).fma(a, s1).fma(a, s0);
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.fma(c, FloatVector.fromArray(LANES, yRe, at + n)).sub(q.mul(s)).intoArray(yRe, at + n);
            q.fma(c, i.fma(s, FloatVector.fromArray(LANES, yIm, at + n))).intoArray(yIm, at + n);
        }
    }

    private static void any(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int end) {
        float[] re = x.re, im = x.im, yRe = y.re, yIm = y.im;
        for (int n = 0; n < end; n += LANES.length()) {
            var a = FloatVector.fromArray(LANES, r, rFrom + n);
            var c = FloatVector.broadcast(LANES, w[0]);
            var s = FloatVector.broadcast(LANES, w[1]);
            for (int k = 2; k < w.length; k += 2) {
                c = c.fma(a, FloatVector.broadcast(LANES, w[k]));
                s = s.fma(a, FloatVector.broadcast(LANES, w[k + 1]));
            }
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.fma(c, FloatVector.fromArray(LANES, yRe, at + n)).sub(q.mul(s)).intoArray(yRe, at + n);
            q.fma(c, i.fma(s, FloatVector.fromArray(LANES, yIm, at + n))).intoArray(yIm, at + n);
        }
    }
}
