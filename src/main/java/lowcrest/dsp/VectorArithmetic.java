package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector twins of {@link Arithmetic}; each gives the same bits as its scalar loop. */
final class VectorArithmetic {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorArithmetic() {}

    static int scale(float[] x, int from, float gain, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
        for (int n = 0; n < end; n += LANES.length()) {
            FloatVector.fromArray(LANES, x, from + n).mul(gain).intoArray(y, at + n);
        }
        return end;
    }

    static int addScaled(float[] x, int from, float gain, float[] y, int at, int count) {
        int end = LANES.loopBound(count);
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
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            i.mul(ii).add(q.mul(iq)).add(i0).intoArray(outRe, at + n);
            i.mul(qi).add(q.mul(qq)).add(q0).intoArray(outIm, at + n);
        }
        return end;
    }

    static int addPower(float[] re, float[] im, float[] total, int count) {
        int end = LANES.loopBound(count);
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
        int n = from;
        for (; n <= to - LANES.length(); n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, n);
            var q = FloatVector.fromArray(LANES, im, n);
            if (i.mul(i).add(q.mul(q)).compare(VectorOperators.GT, power).anyTrue()) {
                break;
            }
        }
        return n;
    }
}
