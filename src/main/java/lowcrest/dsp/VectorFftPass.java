package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link FftPass}, for runs of whole vectors. They are written out flat, so that no vector is boxed. */
final class VectorFftPass {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorFftPass() {}

    static void radix2(
            float[] re, float[] im, float[] outRe, float[] outIm, int at, int span, int run, float[] twiddles) {
        for (int j = 0; j < span; j += LANES.length()) {
            int to = at + 2 * (j & -run) + (j & (run - 1));
            var aRe = FloatVector.fromArray(LANES, re, at + j);
            var aIm = FloatVector.fromArray(LANES, im, at + j);
            var bRe = FloatVector.fromArray(LANES, re, at + j + span);
            var bIm = FloatVector.fromArray(LANES, im, at + j + span);
            aRe.add(bRe).intoArray(outRe, to);
            aIm.add(bIm).intoArray(outIm, to);
            var i = aRe.sub(bRe);
            var q = aIm.sub(bIm);
            var c = FloatVector.fromArray(LANES, twiddles, j);
            var s = FloatVector.fromArray(LANES, twiddles, span + j);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + run);
            i.mul(s).add(q.mul(c)).intoArray(outIm, to + run);
        }
    }

    /** In two halves, each small enough for the compiler to inline every vector operation. */
    static void radix4(
            float[] re, float[] im, float[] outRe, float[] outIm, int at, int span, int run, float[] twiddles) {
        evenOutputs(re, im, outRe, outIm, at, span, run, twiddles);
        oddOutputs(re, im, outRe, outIm, at, span, run, twiddles);
    }

    private static void evenOutputs(
            float[] re, float[] im, float[] outRe, float[] outIm, int at, int span, int run, float[] twiddles) {
        for (int j = 0; j < span; j += LANES.length()) {
            int a = at + j;
            int to = at + 4 * (j & -run) + (j & (run - 1));
            var evenRe = FloatVector.fromArray(LANES, re, a).add(FloatVector.fromArray(LANES, re, a + 2 * span));
            var evenIm = FloatVector.fromArray(LANES, im, a).add(FloatVector.fromArray(LANES, im, a + 2 * span));
            var oddRe = FloatVector.fromArray(LANES, re, a + span).add(FloatVector.fromArray(LANES, re, a + 3 * span));
            var oddIm = FloatVector.fromArray(LANES, im, a + span).add(FloatVector.fromArray(LANES, im, a + 3 * span));
            evenRe.add(oddRe).intoArray(outRe, to);
            evenIm.add(oddIm).intoArray(outIm, to);
            var i = evenRe.sub(oddRe);
            var q = evenIm.sub(oddIm);
            var c = FloatVector.fromArray(LANES, twiddles, 2 * span + j);
            var s = FloatVector.fromArray(LANES, twiddles, 3 * span + j);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + 2 * run);
            i.mul(s).add(q.mul(c)).intoArray(outIm, to + 2 * run);
        }
    }

    private static void oddOutputs(
            float[] re, float[] im, float[] outRe, float[] outIm, int at, int span, int run, float[] twiddles) {
        for (int j = 0; j < span; j += LANES.length()) {
            int a = at + j;
            int to = at + 4 * (j & -run) + (j & (run - 1));
            var acRe = FloatVector.fromArray(LANES, re, a).sub(FloatVector.fromArray(LANES, re, a + 2 * span));
            var acIm = FloatVector.fromArray(LANES, im, a).sub(FloatVector.fromArray(LANES, im, a + 2 * span));
            var bdRe = FloatVector.fromArray(LANES, re, a + span).sub(FloatVector.fromArray(LANES, re, a + 3 * span));
            var bdIm = FloatVector.fromArray(LANES, im, a + span).sub(FloatVector.fromArray(LANES, im, a + 3 * span));
            var i = acRe.add(bdIm);
            var q = acIm.sub(bdRe);
            var c = FloatVector.fromArray(LANES, twiddles, j);
            var s = FloatVector.fromArray(LANES, twiddles, span + j);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + run);
            i.mul(s).add(q.mul(c)).intoArray(outIm, to + run);
            i = acRe.sub(bdIm);
            q = acIm.add(bdRe);
            c = FloatVector.fromArray(LANES, twiddles, 4 * span + j);
            s = FloatVector.fromArray(LANES, twiddles, 5 * span + j);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + 3 * run);
            i.mul(s).add(q.mul(c)).intoArray(outIm, to + 3 * run);
        }
    }
}
