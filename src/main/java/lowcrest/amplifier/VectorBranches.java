package lowcrest.amplifier;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Samples;
import lowcrest.dsp.VectorLanes;

/**
 * The vector twin of {@link Branches#addScalar}, which gives the same bits. The usual degree has a loop of its own, which keeps
 * its weights in registers.
 */
final class VectorBranches {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorBranches() {}

    static int add(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int count) {
        int end = LANES.loopBound(count);
        if (w.length == 2 * (Branches.USUAL_DEGREE + 1)) {
            quartic(w, x, from, r, rFrom, y, at, end);
        } else {
            any(w, x, from, r, rFrom, y, at, end);
        }
        return end;
    }

    private static void quartic(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int end) {
        float c4 = w[0],
                s4 = w[1],
                c3 = w[2],
                s3 = w[3],
                c2 = w[4],
                s2 = w[5],
                c1 = w[6],
                s1 = w[7],
                c0 = w[8],
                s0 = w[9];
        float[] re = x.re, im = x.im, yRe = y.re, yIm = y.im;
        for (int n = 0; n < end; n += LANES.length()) {
            var a = FloatVector.fromArray(LANES, r, rFrom + n);
            var c = a.mul(c4).add(c3).mul(a).add(c2).mul(a).add(c1).mul(a).add(c0);
            var s = a.mul(s4).add(s3).mul(a).add(s2).mul(a).add(s1).mul(a).add(s0);
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            FloatVector.fromArray(LANES, yRe, at + n)
                    .add(i.mul(c).sub(q.mul(s)))
                    .intoArray(yRe, at + n);
            FloatVector.fromArray(LANES, yIm, at + n)
                    .add(i.mul(s).add(q.mul(c)))
                    .intoArray(yIm, at + n);
        }
    }

    private static void any(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int end) {
        float[] re = x.re, im = x.im, yRe = y.re, yIm = y.im;
        for (int n = 0; n < end; n += LANES.length()) {
            var a = FloatVector.fromArray(LANES, r, rFrom + n);
            var c = FloatVector.broadcast(LANES, w[0]);
            var s = FloatVector.broadcast(LANES, w[1]);
            for (int k = 2; k < w.length; k += 2) {
                c = c.mul(a).add(w[k]);
                s = s.mul(a).add(w[k + 1]);
            }
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            FloatVector.fromArray(LANES, yRe, at + n)
                    .add(i.mul(c).sub(q.mul(s)))
                    .intoArray(yRe, at + n);
            FloatVector.fromArray(LANES, yIm, at + n)
                    .add(i.mul(s).add(q.mul(c)))
                    .intoArray(yIm, at + n);
        }
    }
}
