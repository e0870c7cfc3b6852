package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link Fir}; each gives the same bits as its scalar loop. */
final class VectorFir {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorFir() {}

    static int filter(float[] re, float[] im, int from, float[] taps, float[] outRe, float[] outIm, int at, int count) {
        int end = LANES.loopBound(count);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.zero(LANES);
            var q = FloatVector.zero(LANES);
            for (int t = 0; t < taps.length; t++) {
                var tap = FloatVector.broadcast(LANES, taps[t]);
                i = i.add(FloatVector.fromArray(LANES, re, from + n + t).mul(tap));
                q = q.add(FloatVector.fromArray(LANES, im, from + n + t).mul(tap));
            }
            i.intoArray(outRe, at + n);
            q.intoArray(outIm, at + n);
        }
        return end;
    }

    static int filter(
            float[] re,
            float[] im,
            int from,
            float[] tapsRe,
            float[] tapsIm,
            float[] outRe,
            float[] outIm,
            int at,
            int count) {
        int end = LANES.loopBound(count);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.zero(LANES);
            var q = FloatVector.zero(LANES);
            for (int t = 0; t < tapsRe.length; t++) {
                var c = FloatVector.broadcast(LANES, tapsRe[t]);
                var s = FloatVector.broadcast(LANES, tapsIm[t]);
                var a = FloatVector.fromArray(LANES, re, from + n + t);
                var b = FloatVector.fromArray(LANES, im, from + n + t);
                i = i.add(a.mul(c).sub(b.mul(s)));
                q = q.add(a.mul(s).add(b.mul(c)));
            }
            i.intoArray(outRe, at + n);
            q.intoArray(outIm, at + n);
        }
        return end;
    }
}
