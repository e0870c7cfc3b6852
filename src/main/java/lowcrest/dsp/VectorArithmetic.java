package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link Arithmetic}; each gives the same bits as its scalar loop. */
public final class VectorArithmetic {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorArithmetic() {}

    static int scale(float[] x, int from, float gain, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(x, from, end);
        Bounds.check(y, at, end);
        for (int n = 0; n < end; n += LANES.length()) {
            FloatVector.fromArray(LANES, x, from + n).mul(gain).intoArray(y, at + n);
        }
        return end;
    }

    static int addScaled(float[] x, int from, float gain, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(x, from, end);
        Bounds.check(y, at, end);
        for (int n = 0; n < end; n += LANES.length()) {
            FloatVector.fromArray(LANES, x, from + n)
                    .mul(gain)
                    .add(FloatVector.fromArray(LANES, y, at + n))
                    .intoArray(y, at + n);
        }
        return end;
    }

    static int multiply(float[] x, int from, float[] w, int wFrom, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(x, from, end);
        Bounds.check(w, wFrom, end);
        Bounds.check(y, at, end);
        for (int n = 0; n < end; n += LANES.length()) {
            FloatVector.fromArray(LANES, x, from + n)
                    .mul(FloatVector.fromArray(LANES, w, wFrom + n))
                    .intoArray(y, at + n);
        }
        return end;
    }

    static int multiply(
            float[] re,
            float[] im,
            int from,
            int count,
            float[] wRe,
            float[] wIm,
            int wFrom,
            float gainRe,
            float gainIm) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(wRe, wIm, wFrom, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var a = FloatVector.fromArray(LANES, wRe, wFrom + n);
            var b = FloatVector.fromArray(LANES, wIm, wFrom + n);
            var c = a.mul(gainRe).sub(b.mul(gainIm));
            var s = a.mul(gainIm).add(b.mul(gainRe));
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.mul(c).sub(q.mul(s)).intoArray(re, from + n);
            i.mul(s).add(q.mul(c)).intoArray(im, from + n);
        }
        return end;
    }

    static int affine(
            float[] re,
            float[] im,
            int from,
            float ii,
            float iq,
            float qi,
            float qq,
            float i0,
            float q0,
            float[] outRe,
            float[] outIm,
            int at,
            int count) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(outRe, outIm, at, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.mul(ii).add(q.mul(iq)).add(i0).intoArray(outRe, at + n);
            i.mul(qi).add(q.mul(qq)).add(q0).intoArray(outIm, at + n);
        }
        return end;
    }

    static int between(Samples a, Samples b, float share, Samples w, Samples y, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(a.re, a.im, 0, end);
        Bounds.check(b.re, b.im, 0, end);
        Bounds.check(w.re, w.im, 0, end);
        Bounds.check(y.re, y.im, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, a.re, n);
            var q = FloatVector.fromArray(LANES, a.im, n);
            i = i.add(FloatVector.fromArray(LANES, b.re, n).sub(i).mul(share));
            q = q.add(FloatVector.fromArray(LANES, b.im, n).sub(q).mul(share));
            var c = FloatVector.fromArray(LANES, w.re, n);
            var s = FloatVector.fromArray(LANES, w.im, n);
            i.mul(c).sub(q.mul(s)).intoArray(y.re, n);
            i.mul(s).add(q.mul(c)).intoArray(y.im, n);
        }
        return end;
    }

    static int addPower(float[] re, float[] im, float[] total, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, 0, end);
        Bounds.check(total, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, n);
            var q = FloatVector.fromArray(LANES, im, n);
            i.mul(i).add(q.mul(q)).add(FloatVector.fromArray(LANES, total, n)).intoArray(total, n);
        }
        return end;
    }

    /** Java's {@code min} and {@code max} take many instructions, for the sake of NaN. */
    static int quantise(float[] rail, int count, float top, float rounder) {
        int end = LANES.loopBound(count);
        Bounds.check(rail, 0, end);
        var highest = FloatVector.broadcast(LANES, top);
        var lowest = FloatVector.broadcast(LANES, -1f);
        for (int n = 0; n < end; n += LANES.length()) {
            var x = FloatVector.fromArray(LANES, rail, n);
            x = x.blend(highest, x.compare(VectorOperators.GT, highest));
            x = x.blend(lowest, x.compare(VectorOperators.LT, lowest));
            x.add(rounder).sub(rounder).intoArray(rail, n);
        }
        return end;
    }

    /** The start of the first whole vector that holds a sample above {@code power}, or of the tail. */
    static int skipBelow(float[] re, float[] im, int from, int to, float power) {
        int end = LANES.loopBound(to - from);
        Bounds.check(re, im, from, end);
        int n = 0;
        for (; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            if (i.mul(i).add(q.mul(q)).compare(VectorOperators.GT, power).anyTrue()) {
                break;
            }
        }
        return from + n;
    }

    /** For {@link Mixer}: x[from + n] *= g·e^(jωn), over whole vectors. */
    static void mix(
            float[] re, float[] im, int from, int count, float[] rampRe, float[] rampIm, float gainRe, float gainIm) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(rampRe, rampIm, 0, LANES.length());
        var a = FloatVector.fromArray(LANES, rampRe, 0);
        var b = FloatVector.fromArray(LANES, rampIm, 0);
        var c = a.mul(gainRe).sub(b.mul(gainIm));
        var s = a.mul(gainIm).add(b.mul(gainRe));
        var stepRe = FloatVector.broadcast(LANES, rampRe[LANES.length()]);
        var stepIm = FloatVector.broadcast(LANES, rampIm[LANES.length()]);
        var lessIm = FloatVector.broadcast(LANES, -rampIm[LANES.length()]);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.mul(c).sub(q.mul(s)).intoArray(re, from + n);
            i.fma(s, q.mul(c)).intoArray(im, from + n);
            var next = c.fma(stepRe, s.mul(lessIm));
            s = c.fma(stepIm, s.mul(stepRe));
            c = next;
        }
    }

    static int lagProducts(float[] re, float[] im, int lag, int count, float[] outRe, float[] outIm, float[] power) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, 0, end);
        Bounds.check(re, im, lag, end);
        Bounds.check(outRe, outIm, 0, end);
        Bounds.check(power, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, lag + n);
            var q = FloatVector.fromArray(LANES, im, lag + n);
            var a = FloatVector.fromArray(LANES, re, n);
            var b = FloatVector.fromArray(LANES, im, n);
            i.mul(a).add(q.mul(b)).intoArray(outRe, n);
            q.mul(a).sub(i.mul(b)).intoArray(outIm, n);
            i.mul(i).add(q.mul(q)).intoArray(power, n);
        }
        return end;
    }

    /** Two stages of {@link lowcrest.dsp.transform.Hadamard}, for a span of whole vectors. */
    public static void hadamardStages(float[] x, int size, int span) {
        for (int j = 0; j < size / 4; j += LANES.length()) {
            int n = j + 3 * (j & -span);
            Bounds.check(x, n, 3 * Integer.toUnsignedLong(span) + LANES.length());
            var a = FloatVector.fromArray(LANES, x, n);
            var b = FloatVector.fromArray(LANES, x, n + span);
            var c = FloatVector.fromArray(LANES, x, n + 2 * span);
            var d = FloatVector.fromArray(LANES, x, n + 3 * span);
            a.add(b).add(c.add(d)).intoArray(x, n);
            a.sub(b).add(c.sub(d)).intoArray(x, n + span);
            a.add(b).sub(c.add(d)).intoArray(x, n + 2 * span);
            a.sub(b).sub(c.sub(d)).intoArray(x, n + 3 * span);
        }
    }
}
