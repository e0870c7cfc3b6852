package lowcrest.coding;

import lowcrest.dsp.Samples;

/**
 * Gray-coded 8-PSK, with points at odd multiples of 22.5°. Its three planes of bits are the sign of I, the sign of Q, and whether
 * Q is the larger of the two.
 */
public final class Psk8 {
    /** A point's larger coordinate, and its smaller, which is also half the distance to its neighbour. */
    public static final float LARGE = (float) Math.cos(Math.PI / 8);

    public static final float SMALL = (float) Math.sin(Math.PI / 8);

    private static final float[] I = {LARGE, SMALL, LARGE, SMALL, -LARGE, -SMALL, -LARGE, -SMALL};
    private static final float[] Q = {SMALL, LARGE, -SMALL, -LARGE, SMALL, LARGE, -SMALL, -LARGE};

    private Psk8() {}

    /** The I of the point that three bits name, first bit highest. */
    public static float re(int label) {
        return I[label];
    }

    public static float im(int label) {
        return Q[label];
    }

    static void map(byte[] bits, int planeSize, int first, int count, Samples symbols) {
        for (int n = 0; n < count; n++) {
            int label = 4 * bits[first + n] + 2 * bits[planeSize + first + n] + bits[2 * planeSize + first + n];
            symbols.re[n] = I[label];
            symbols.im[n] = Q[label];
        }
    }

    /** By the max-log rule: 2·snr times how much better the nearest point matches than the nearest whose bit differs. */
    static void demap(SoftSymbols symbols, int count, float[] soft, int planeSize, int first) {
        for (int n = 0; n < count; n++) {
            float re = symbols.values.re[n];
            float im = symbols.values.im[n];
            float i = Math.abs(re);
            float q = Math.abs(im);
            float weight = 2 * symbols.snr[n];
            float nearest = ((LARGE + SMALL) * (i + q) + (LARGE - SMALL) * Math.abs(i - q)) / 2;
            soft[first + n] = Math.copySign(weight * (nearest + SMALL * i - LARGE * q), re);
            soft[planeSize + first + n] = Math.copySign(weight * (nearest + SMALL * q - LARGE * i), im);
            soft[2 * planeSize + first + n] = weight * (LARGE - SMALL) * (i - q);
        }
    }

    static void decide(Samples symbols, int from, int count, Samples points) {
        for (int n = 0; n < count; n++) {
            float re = symbols.re[from + n];
            float im = symbols.im[from + n];
            int label = 4 * signBit(re) + 2 * signBit(im) + signBit(Math.abs(re) - Math.abs(im));
            points.re[n] = I[label];
            points.im[n] = Q[label];
        }
    }

    private static int signBit(float x) {
        return Float.floatToRawIntBits(x) >>> 31;
    }
}
