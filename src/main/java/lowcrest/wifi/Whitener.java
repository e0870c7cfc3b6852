package lowcrest.wifi;

/** The sequence s[n] = s[n − 4] ⊕ s[n − 7], which scrambles the payload and, from seven ones, signs the pilots. */
final class Whitener {
    private static final int PERIOD = 127;
    private static final byte[] BITS = new byte[PERIOD];
    /** Eight bits from each place in the sequence, first bit highest. */
    private static final byte[] BYTES = new byte[PERIOD];
    /** The place at which each run of seven bits starts. */
    private static final int[] PLACES = new int[PERIOD + 1];

    static {
        for (int n = 0, register = 0x7F; n < PERIOD; n++) {
            BITS[n] = (byte) (((register >> 6) ^ (register >> 3)) & 1);
            register = (register << 1) | BITS[n];
        }
        for (int n = 0; n < PERIOD; n++) {
            for (int k = 0; k < 8; k++) {
                BYTES[n] = (byte) ((BYTES[n] << 1) | bit(n + k));
            }
            PLACES[(BYTES[n] & 0xFF) >> 1] = n;
        }
    }

    private Whitener() {}

    static int bit(int index) {
        return BITS[index % PERIOD];
    }

    /**
     * Recovers the PSDU from decoded bytes, which hold the first bit highest and start with SERVICE. Its first seven bits
     * were zeros, so they now show the sequence itself; a sender that does not scramble leaves them zero.
     */
    static void descramble(byte[] decoded, int length, byte[] psdu) {
        int seen = (decoded[0] & 0xFF) >> 1;
        for (int n = Rate.SERVICE_BYTES; n < Rate.SERVICE_BYTES + length; n++) {
            int mask = seen == 0 ? 0 : BYTES[(PLACES[seen] + 8 * n) % PERIOD];
            psdu[n - Rate.SERVICE_BYTES] = (byte) (Integer.reverse(decoded[n] ^ mask) >>> 24);
        }
    }
}
