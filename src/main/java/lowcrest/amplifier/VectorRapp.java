package lowcrest.amplifier;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** With the usual smoothness of 2, Rapp's gain is a fourth root, which is faster than a table. */
final class VectorRapp {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorRapp() {}

    /** A sample of power P gets the gain (1 + knee·P²)^(−1/4). */
    static int apply(float[] re, float[] im, int count, float knee) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, 0, end);
        var one = FloatVector.broadcast(LANES, 1f);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, n);
            var q = FloatVector.fromArray(LANES, im, n);
            var power = i.fma(i, q.mul(q));
            var curved = power.mul(power).fma(FloatVector.broadcast(LANES, knee), one);
            var gain = one.div(curved.sqrt().sqrt());
            i.mul(gain).intoArray(re, n);
            q.mul(gain).intoArray(im, n);
        }
        return end;
    }
}
