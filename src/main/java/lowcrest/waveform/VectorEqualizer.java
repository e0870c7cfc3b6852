package lowcrest.waveform;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link Equalizer}; each gives the same bits as its scalar loop. */
final class VectorEqualizer {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorEqualizer() {}

    static int weigh(float[] re, float[] im, float[] hRe, float[] hIm, float[] noise, float[] error, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, 0, end);
        Bounds.check(hRe, hIm, 0, end);
        Bounds.check(noise, error, 0, end);
        for (int k = 0; k < end; k += LANES.length()) {
            var a = FloatVector.fromArray(LANES, hRe, k);
            var b = FloatVector.fromArray(LANES, hIm, k);
            var n = FloatVector.fromArray(LANES, noise, k);
            var inverse =
                    FloatVector.broadcast(LANES, 1f).div(a.mul(a).add(b.mul(b)).add(n));
            var i = FloatVector.fromArray(LANES, re, k);
            var q = FloatVector.fromArray(LANES, im, k);
            i.mul(a).add(q.mul(b)).mul(inverse).intoArray(re, k);
            q.mul(a).sub(i.mul(b)).mul(inverse).intoArray(im, k);
            n.mul(inverse).intoArray(error, k);
        }
        return end;
    }

    static int unbias(
            float[] re, float[] im, float[] error, int count, float[] outRe, float[] outIm, float[] snr, int at) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, 0, end);
        Bounds.check(error, 0, end);
        Bounds.check(outRe, outIm, at, end);
        Bounds.check(snr, at, end);
        for (int k = 0; k < end; k += LANES.length()) {
            var e = FloatVector.fromArray(LANES, error, k);
            var gain = FloatVector.broadcast(LANES, 1 + Equalizer.LEAST_GAIN).sub(e);
            FloatVector.fromArray(LANES, re, k).div(gain).intoArray(outRe, at + k);
            FloatVector.fromArray(LANES, im, k).div(gain).intoArray(outIm, at + k);
            gain.div(e).intoArray(snr, at + k);
        }
        return end;
    }
}
