package lowcrest.dsp;

/**
 * n = √(−ln u)·e^(j2πt) is circular Gaussian of unit power, for uniform u and t (Box and Muller, 1958). The logarithm and the
 * sine are series of our own, good to a few parts in 10⁷: the Vector API's can give several answers for one input.
 */
final class BoxMuller {
    static final float LN_2 = (float) Math.log(2);

    /** Taken from a float's bits, this leaves the exponent that puts its mantissa between √½ and √2. */
    static final int ROOT_HALF_BITS = 0x3f3504f3;

    /** Taylor's coefficients of sin πt, by power. */
    static final float S1 = taylor(1), S3 = taylor(3), S5 = taylor(5), S7 = taylor(7), S9 = taylor(9), S11 = taylor(11);

    /** Of cos πt. */
    static final float C2 = taylor(2),
            C4 = taylor(4),
            C6 = taylor(6),
            C8 = taylor(8),
            C10 = taylor(10),
            C12 = taylor(12);

    private BoxMuller() {}

    /** From u in (0, 1], which is overwritten, and t from −½ to ½ in {@code x.re}. The count is of whole vectors. */
    static void transform(float[] u, Samples x, int count) {
        if (Simd.ENABLED) {
            VectorBoxMuller.radii(u, count);
            VectorBoxMuller.turn(u, x.re, x.im, count);
        } else {
            transformScalar(u, x, count);
        }
    }

    static void transformScalar(float[] u, Samples x, int count) {
        for (int n = 0; n < count; n++) {
            double radius = Math.sqrt(-Math.log(u[n]));
            float t = x.re[n];
            float tt = t * t;
            float s = t * (S1 + tt * (S3 + tt * (S5 + tt * (S7 + tt * (S9 + tt * S11)))));
            float c = 1 + tt * (C2 + tt * (C4 + tt * (C6 + tt * (C8 + tt * (C10 + tt * C12)))));
            x.re[n] = (float) (radius * (c * c - s * s));
            x.im[n] = (float) (radius * 2 * s * c);
        }
    }

    private static float taylor(int power) {
        double term = power / 2 % 2 == 0 ? 1 : -1;
        for (int n = 1; n <= power; n++) {
            term *= Math.PI / n;
        }
        return (float) term;
    }
}
