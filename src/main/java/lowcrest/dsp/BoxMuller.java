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
    static final float S1 = 3.14159265f, S3 = -5.16771278f, S5 = 2.55016404f, S7 = -0.59926453f, S9 = 0.08214589f;

    static final float S11 = -0.00737043f;

    /** Of cos πt. */
    static final float C2 = -4.93480220f, C4 = 4.05871213f, C6 = -1.33526277f, C8 = 0.23533063f, C10 = -0.02580689f;

    static final float C12 = 0.00192957f;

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
}
