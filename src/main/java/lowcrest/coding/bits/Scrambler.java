package lowcrest.coding.bits;

import lowcrest.dsp.Arithmetic;

/** Whitens bits with the sequence s[n] = s[n − 14] ⊕ s[n − 15], from fifteen ones, entered at a chosen offset. */
public final class Scrambler {
    public static final int PERIOD = 32767;

    private static final byte[] BITS = new byte[PERIOD];
    private static final float[] SIGNS = new float[PERIOD];

    static {
        int register = 0x7FFF;
        for (int n = 0; n < PERIOD; n++) {
            int bit = ((register >> 14) ^ (register >> 13)) & 1;
            register = ((register << 1) | bit) & 0x7FFF;
            BITS[n] = (byte) bit;
            SIGNS[n] = 1 - 2 * bit;
        }
    }

    private Scrambler() {}

    public static void scramble(byte[] bits, int count, int offset) {
        for (int n = 0, at = offset % PERIOD; n < count; at = 0) {
            int run = Math.min(count - n, PERIOD - at);
            int k = 0;
            for (; k + 8 <= run; k += 8) {
                Bits.setEight(bits, n + k, Bits.eight(bits, n + k) ^ Bits.eight(BITS, at + k));
            }
            for (; k < run; k++) {
                bits[n + k] ^= BITS[at + k];
            }
            n += run;
        }
    }

    public static void descramble(float[] soft, int count, int offset) {
        for (int n = 0, at = offset % PERIOD; n < count; at = 0) {
            int run = Math.min(count - n, PERIOD - at);
            Arithmetic.multiply(soft, n, SIGNS, at, soft, n, run);
            n += run;
        }
    }
}
