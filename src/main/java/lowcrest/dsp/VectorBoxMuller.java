package lowcrest.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link BoxMuller}. */
final class VectorBoxMuller {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorBoxMuller() {}

    /** With u = m·2^e, ln u = e·ln 2 + 2·artanh((m − 1)/(m + 1)). */
    static void radii(float[] u, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(u, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var bits = FloatVector.fromArray(LANES, u, n).reinterpretAsInts().sub(BoxMuller.ROOT_HALF_BITS);
            var m = bits.and(0x7fffff).add(BoxMuller.ROOT_HALF_BITS).reinterpretAsFloats();
            var e = bits.lanewise(VectorOperators.ASHR, 23)
                    .add(VectorLanes.ROUNDER_BITS)
                    .reinterpretAsFloats()
                    .sub(VectorLanes.ROUNDER);
            var z = m.sub(1f).div(m.add(1f));
            var zz = z.mul(z);
            var series = zz.mul(2f / 7).add(2f / 5).mul(zz).add(2f / 3).mul(zz).add(2f);
            e.mul(-BoxMuller.LN_2).sub(series.mul(z)).sqrt().intoArray(u, n);
        }
    }

    /** The series give half the angle, which is then doubled. */
    static void turn(float[] radii, float[] re, float[] im, int count) {
        int end = LANES.loopBound(count);
        Bounds.check(radii, 0, end);
        Bounds.check(re, im, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var t = FloatVector.fromArray(LANES, re, n);
            var tt = t.mul(t);
            var s = tt.mul(BoxMuller.S11).add(BoxMuller.S9).mul(tt).add(BoxMuller.S7);
            s = s.mul(tt).add(BoxMuller.S5).mul(tt).add(BoxMuller.S3);
            s = s.mul(tt).add(BoxMuller.S1).mul(t);
            var c = tt.mul(BoxMuller.C12).add(BoxMuller.C10).mul(tt).add(BoxMuller.C8);
            c = c.mul(tt).add(BoxMuller.C6).mul(tt).add(BoxMuller.C4);
            c = c.mul(tt).add(BoxMuller.C2).mul(tt).add(1f);
            var radius = FloatVector.fromArray(LANES, radii, n);
            c.mul(c).sub(s.mul(s)).mul(radius).intoArray(re, n);
            s.add(s).mul(c).mul(radius).intoArray(im, n);
        }
    }
}
