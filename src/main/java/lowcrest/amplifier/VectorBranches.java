package lowcrest.amplifier;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.VectorLanes;

/** The vector twin of {@link Branches#addScalar}, which gives the same bits. */
final class VectorBranches {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorBranches() {}

    static int add(
            float[] w,
            float[] re,
            float[] im,
            int from,
            float[] r,
            int rFrom,
            float[] yRe,
            float[] yIm,
            int at,
            int count) {
        int end = LANES.loopBound(count);
        for (int n = 0; n < end; n += LANES.length()) {
            var amplitude = FloatVector.fromArray(LANES, r, rFrom + n);
            var c = FloatVector.broadcast(LANES, w[0]);
            var s = FloatVector.broadcast(LANES, w[1]);
            for (int k = 2; k < w.length; k += 2) {
                c = c.mul(amplitude).add(w[k]);
                s = s.mul(amplitude).add(w[k + 1]);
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
        return end;
    }
}
