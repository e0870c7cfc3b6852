package lowcrest.amplifier;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** The vector twin of {@link CrestProjector}'s clipping; it gives the same bits as the scalar loop. */
final class VectorProjector {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorProjector() {}

    static int clip(
            float[] xRe,
            float[] xIm,
            float[] changeRe,
            float[] changeIm,
            float[] ceilings,
            float[] stateRe,
            float[] stateIm,
            int count) {
        int end = LANES.loopBound(count);
        Bounds.check(xRe, xIm, 0, end);
        Bounds.check(changeRe, changeIm, 0, end);
        Bounds.check(stateRe, stateIm, 0, end);
        Bounds.check(ceilings, 0, end);
        var relaxation = FloatVector.broadcast(LANES, CrestProjector.RELAXATION);
        for (int n = 0; n < end; n += LANES.length()) {
            var cRe = FloatVector.fromArray(LANES, changeRe, n);
            var cIm = FloatVector.fromArray(LANES, changeIm, n);
            var wRe = FloatVector.fromArray(LANES, stateRe, n);
            var wIm = FloatVector.fromArray(LANES, stateIm, n);
            var nowRe = FloatVector.fromArray(LANES, xRe, n).add(cRe);
            var nowIm = FloatVector.fromArray(LANES, xIm, n).add(cIm);
            var re = nowRe.add(cRe).sub(wRe);
            var im = nowIm.add(cIm).sub(wIm);
            var ceiling = FloatVector.fromArray(LANES, ceilings, n);
            var gain = ceiling.div(ceiling.max(re.mul(re).add(im.mul(im)).sqrt()));
            wRe.add(re.mul(gain).sub(nowRe).mul(relaxation)).intoArray(stateRe, n);
            wIm.add(im.mul(gain).sub(nowIm).mul(relaxation)).intoArray(stateIm, n);
        }
        return end;
    }
}
