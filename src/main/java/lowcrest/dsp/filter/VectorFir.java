package lowcrest.dsp.filter;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.Simd;
import lowcrest.dsp.VectorLanes;

/**
 * Vector twins of {@link Fir}; each gives the same bits as its scalar loop. They take two vectors at a time, so that the sums
 * do not wait for each other.
 */
final class VectorFir {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;
    private static final int WIDTH = LANES.length();

    private VectorFir() {}

    static int filter(float[] re, float[] im, int from, float[] taps, float[] outRe, float[] outIm, int at, int count) {
        int end = count & -2 * WIDTH;
        Bounds.check(re, im, from, end > 0 ? end + (taps.length - 1L) : 0);
        Bounds.check(outRe, outIm, at, end);
        for (int n = 0; n < end; n += 2 * WIDTH) {
            var i0 = FloatVector.zero(LANES);
            var q0 = i0;
            var i1 = i0;
            var q1 = i0;
            for (int t = 0; t < taps.length; t++) {
                var tap = FloatVector.broadcast(LANES, taps[t]);
                i0 = FloatVector.fromArray(LANES, re, from + n + t).fma(tap, i0);
                q0 = FloatVector.fromArray(LANES, im, from + n + t).fma(tap, q0);
                i1 = FloatVector.fromArray(LANES, re, from + n + WIDTH + t).fma(tap, i1);
                q1 = FloatVector.fromArray(LANES, im, from + n + WIDTH + t).fma(tap, q1);
            }
            i0.intoArray(outRe, at + n);
            q0.intoArray(outIm, at + n);
            i1.intoArray(outRe, at + n + WIDTH);
            q1.intoArray(outIm, at + n + WIDTH);
        }
        return end;
    }

    static int filter(
            float[] re,
            float[] im,
            int from,
            float[] tapsRe,
            float[] tapsIm,
            int[] live,
            float[] outRe,
            float[] outIm,
            int at,
            int count) {
        int end = count & -2 * WIDTH;
        Bounds.check(outRe, outIm, at, end);
        for (int t : live) {
            Bounds.check(re, im, from + t, end);
        }
        for (int n = 0; n < end; n += 2 * WIDTH) {
            var ii0 = FloatVector.zero(LANES);
            FloatVector qq0 = ii0, iq0 = ii0, qi0 = ii0, ii1 = ii0, qq1 = ii0, iq1 = ii0, qi1 = ii0;
            for (int t : live) {
                var c = FloatVector.broadcast(LANES, tapsRe[t]);
                var s = FloatVector.broadcast(LANES, tapsIm[t]);
                var i = FloatVector.fromArray(LANES, re, from + n + t);
                var q = FloatVector.fromArray(LANES, im, from + n + t);
                ii0 = i.fma(c, ii0);
                qq0 = q.fma(s, qq0);
                iq0 = i.fma(s, iq0);
                qi0 = q.fma(c, qi0);
                i = FloatVector.fromArray(LANES, re, from + n + WIDTH + t);
                q = FloatVector.fromArray(LANES, im, from + n + WIDTH + t);
                ii1 = i.fma(c, ii1);
                qq1 = q.fma(s, qq1);
                iq1 = i.fma(s, iq1);
                qi1 = q.fma(c, qi1);
            }
            ii0.sub(qq0).intoArray(outRe, at + n);
            iq0.add(qi0).intoArray(outIm, at + n);
            ii1.sub(qq1).intoArray(outRe, at + n + WIDTH);
            iq1.add(qi1).intoArray(outIm, at + n + WIDTH);
        }
        return end;
    }

    static int filter(
            float[] re,
            float[] im,
            int from,
            float[] taps,
            int[] offsets,
            float[] outRe,
            float[] outIm,
            int at,
            int count) {
        int end = count & -2 * WIDTH;
        Bounds.check(outRe, outIm, at, end);
        for (int offset : offsets) {
            Bounds.check(re, im, from + offset, end);
        }
        for (int n = 0; n < end; n += 2 * WIDTH) {
            var i0 = FloatVector.zero(LANES);
            FloatVector q0 = i0, i1 = i0, q1 = i0;
            for (int t = 0; t < taps.length; t++) {
                var tap = FloatVector.broadcast(LANES, taps[t]);
                int first = from + n + offsets[t];
                i0 = FloatVector.fromArray(LANES, re, first).fma(tap, i0);
                q0 = FloatVector.fromArray(LANES, im, first).fma(tap, q0);
                i1 = FloatVector.fromArray(LANES, re, first + WIDTH).fma(tap, i1);
                q1 = FloatVector.fromArray(LANES, im, first + WIDTH).fma(tap, q1);
            }
            i0.intoArray(outRe, at + n);
            q0.intoArray(outIm, at + n);
            i1.intoArray(outRe, at + n + WIDTH);
            q1.intoArray(outIm, at + n + WIDTH);
        }
        return end;
    }

    /** For {@link Resampler}: each output has its own samples and taps, and is left as one sum for each lane. */
    static void partialSums(
            float[] re,
            float[] im,
            int[] firsts,
            float[] kernels,
            int[] rows,
            int taps,
            int count,
            float[] outRe,
            float[] outIm) {
        Bounds.check(outRe, outIm, 0, (long) Simd.MAX_LANES * count);
        long reach = Math.max(WIDTH, (taps + (WIDTH - 1L)) & -WIDTH);
        for (int n = 0; n < count; n++) {
            Bounds.check(kernels, rows[n], reach);
            Bounds.check(re, im, firsts[n], reach);
            var i = FloatVector.zero(LANES);
            var q = i;
            int t = 0;
            do {
                var tap = FloatVector.fromArray(LANES, kernels, rows[n] + t);
                i = i.add(FloatVector.fromArray(LANES, re, firsts[n] + t).mul(tap));
                q = q.add(FloatVector.fromArray(LANES, im, firsts[n] + t).mul(tap));
                t += WIDTH;
            } while (t < taps);
            i.intoArray(outRe, Simd.MAX_LANES * n);
            q.intoArray(outIm, Simd.MAX_LANES * n);
        }
    }
}
