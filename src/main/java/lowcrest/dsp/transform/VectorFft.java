package lowcrest.dsp.transform;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link FftPass} and {@link FftColumns}. They are written out flat, so that no vector is boxed. */
final class VectorFft {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;
    static final int WIDTH = LANES.length();
    private static final int G = Fft.GROUP;

    private VectorFft() {}

    static void radix2(
            float[] re, float[] im, int from, float[] outRe, float[] outIm, int lane, int span, float[] twiddles) {
        check(re, im, from, outRe, outIm, lane, 2L * span, twiddles);
        for (int j = 0; j < (span & -G); j += G) {
            int a = from + lane + j;
            int to = lane + 2 * j;
            var aRe = FloatVector.fromArray(LANES, re, a);
            var aIm = FloatVector.fromArray(LANES, im, a);
            var bRe = FloatVector.fromArray(LANES, re, a + span);
            var bIm = FloatVector.fromArray(LANES, im, a + span);
            aRe.add(bRe).intoArray(outRe, to);
            aIm.add(bIm).intoArray(outIm, to);
            var i = aRe.sub(bRe);
            var q = aIm.sub(bIm);
            var c = FloatVector.fromArray(LANES, twiddles, lane + 4 * j);
            var s = FloatVector.fromArray(LANES, twiddles, lane + 4 * j + G);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + G);
            i.fma(s, q.mul(c)).intoArray(outIm, to + G);
        }
    }

    static void radix4(
            float[] re, float[] im, int from, float[] outRe, float[] outIm, int lane, int span, float[] twiddles) {
        check(re, im, from, outRe, outIm, lane, 4L * span, twiddles);
        for (int j = 0; j < (span & -G); j += G) {
            int a = from + lane + j;
            int to = lane + 4 * j;
            int w = lane + 8 * j;
            var near = FloatVector.fromArray(LANES, re, a);
            var far = FloatVector.fromArray(LANES, re, a + 2 * span);
            var evenRe = near.add(far);
            var acRe = near.sub(far);
            near = FloatVector.fromArray(LANES, re, a + span);
            far = FloatVector.fromArray(LANES, re, a + 3 * span);
            var oddRe = near.add(far);
            var bdRe = near.sub(far);
            near = FloatVector.fromArray(LANES, im, a);
            far = FloatVector.fromArray(LANES, im, a + 2 * span);
            var evenIm = near.add(far);
            var acIm = near.sub(far);
            near = FloatVector.fromArray(LANES, im, a + span);
            far = FloatVector.fromArray(LANES, im, a + 3 * span);
            var oddIm = near.add(far);
            var bdIm = near.sub(far);
            evenRe.add(oddRe).intoArray(outRe, to);
            evenIm.add(oddIm).intoArray(outIm, to);
            var i = acRe.add(bdIm);
            var q = acIm.sub(bdRe);
            var c = FloatVector.fromArray(LANES, twiddles, w);
            var s = FloatVector.fromArray(LANES, twiddles, w + G);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + G);
            i.fma(s, q.mul(c)).intoArray(outIm, to + G);
            i = evenRe.sub(oddRe);
            q = evenIm.sub(oddIm);
            c = FloatVector.fromArray(LANES, twiddles, w + 2 * G);
            s = FloatVector.fromArray(LANES, twiddles, w + 3 * G);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + 2 * G);
            i.fma(s, q.mul(c)).intoArray(outIm, to + 2 * G);
            i = acRe.sub(bdIm);
            q = acIm.add(bdRe);
            c = FloatVector.fromArray(LANES, twiddles, w + 4 * G);
            s = FloatVector.fromArray(LANES, twiddles, w + 5 * G);
            i.mul(c).sub(q.mul(s)).intoArray(outRe, to + 3 * G);
            i.fma(s, q.mul(c)).intoArray(outIm, to + 3 * G);
        }
    }

    private static void check(
            float[] re, float[] im, int from, float[] outRe, float[] outIm, int lane, long size, float[] twiddles) {
        Objects.checkIndex(lane, G - WIDTH + 1);
        Bounds.check(re, im, from, size);
        Bounds.check(outRe, outIm, 0, size);
        Bounds.check(twiddles, 0, 2 * size);
    }

    static void evenRows(float[] re, float[] im, int width, float[] outRe, float[] outIm, int at) {
        Bounds.check(re, im, 0, (long) G * width);
        Bounds.check(outRe, outIm, at, (long) G * width);
        for (int k = 0; k < (width & -WIDTH); k += WIDTH) {
            var a = FloatVector.fromArray(LANES, re, k).add(FloatVector.fromArray(LANES, re, k + 4 * width));
            var b = FloatVector.fromArray(LANES, re, k + width).add(FloatVector.fromArray(LANES, re, k + 5 * width));
            var c = FloatVector.fromArray(LANES, re, k + 2 * width)
                    .add(FloatVector.fromArray(LANES, re, k + 6 * width));
            var d = FloatVector.fromArray(LANES, re, k + 3 * width)
                    .add(FloatVector.fromArray(LANES, re, k + 7 * width));
            var even = a.add(c);
            var odd = b.add(d);
            var acRe = a.sub(c);
            var bdRe = b.sub(d);
            even.add(odd).intoArray(outRe, at + k);
            even.sub(odd).intoArray(outRe, at + k + 4 * width);
            a = FloatVector.fromArray(LANES, im, k).add(FloatVector.fromArray(LANES, im, k + 4 * width));
            b = FloatVector.fromArray(LANES, im, k + width).add(FloatVector.fromArray(LANES, im, k + 5 * width));
            c = FloatVector.fromArray(LANES, im, k + 2 * width).add(FloatVector.fromArray(LANES, im, k + 6 * width));
            d = FloatVector.fromArray(LANES, im, k + 3 * width).add(FloatVector.fromArray(LANES, im, k + 7 * width));
            even = a.add(c);
            odd = b.add(d);
            var acIm = a.sub(c);
            var bdIm = b.sub(d);
            even.add(odd).intoArray(outIm, at + k);
            even.sub(odd).intoArray(outIm, at + k + 4 * width);
            acRe.add(bdIm).intoArray(outRe, at + k + 2 * width);
            acIm.sub(bdRe).intoArray(outIm, at + k + 2 * width);
            acRe.sub(bdIm).intoArray(outRe, at + k + 6 * width);
            acIm.add(bdRe).intoArray(outIm, at + k + 6 * width);
        }
    }

    static void oddRows(float[] re, float[] im, int width, float[] outRe, float[] outIm, int at) {
        Bounds.check(re, im, 0, (long) G * width);
        Bounds.check(outRe, outIm, at, (long) G * width);
        for (int k = 0; k < (width & -WIDTH); k += WIDTH) {
            var bRe = FloatVector.fromArray(LANES, re, k + width).sub(FloatVector.fromArray(LANES, re, k + 5 * width));
            var bIm = FloatVector.fromArray(LANES, im, k + width).sub(FloatVector.fromArray(LANES, im, k + 5 * width));
            var dRe = FloatVector.fromArray(LANES, re, k + 3 * width)
                    .sub(FloatVector.fromArray(LANES, re, k + 7 * width));
            var dIm = FloatVector.fromArray(LANES, im, k + 3 * width)
                    .sub(FloatVector.fromArray(LANES, im, k + 7 * width));
            var root = FloatVector.broadcast(LANES, FftColumns.ROOT_HALF);
            var sumRe = bRe.add(dRe).mul(root);
            var sumIm = bIm.add(dIm).mul(root);
            var lessRe = bRe.sub(dRe).mul(root);
            var lessIm = bIm.sub(dIm).mul(root);
            var aRe = FloatVector.fromArray(LANES, re, k).sub(FloatVector.fromArray(LANES, re, k + 4 * width));
            var cIm = FloatVector.fromArray(LANES, im, k + 2 * width)
                    .sub(FloatVector.fromArray(LANES, im, k + 6 * width));
            var even = aRe.add(cIm);
            var odd = lessRe.add(sumIm);
            even.add(odd).intoArray(outRe, at + k + width);
            even.sub(odd).intoArray(outRe, at + k + 5 * width);
            even = aRe.sub(cIm);
            odd = sumIm.sub(lessRe);
            even.add(odd).intoArray(outRe, at + k + 3 * width);
            even.sub(odd).intoArray(outRe, at + k + 7 * width);
            var aIm = FloatVector.fromArray(LANES, im, k).sub(FloatVector.fromArray(LANES, im, k + 4 * width));
            var cRe = FloatVector.fromArray(LANES, re, k + 2 * width)
                    .sub(FloatVector.fromArray(LANES, re, k + 6 * width));
            even = aIm.sub(cRe);
            odd = lessIm.sub(sumRe);
            even.add(odd).intoArray(outIm, at + k + width);
            even.sub(odd).intoArray(outIm, at + k + 5 * width);
            even = aIm.add(cRe);
            odd = sumRe.add(lessIm);
            even.sub(odd).intoArray(outIm, at + k + 3 * width);
            even.add(odd).intoArray(outIm, at + k + 7 * width);
        }
    }
}
