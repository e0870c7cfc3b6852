package lowcrest.coding;

/**
 * Sends coded bit j to position j·step mod N. The step is near the golden section of N, and its remainder by the block's
 * width is near the golden section of that, so neighbouring bits land far apart in time, in frequency and in their rank
 * within a symbol, for any N and with no table.
 */
final class Interleaver {
    private Interleaver() {}

    /** @param width symbols to a block, a power of two */
    static int step(int count, int width) {
        int step = (int) (382L * count / 1000) / width * width + ((382 * width / 1000) | 1);
        while (gcd(step, count) != 1) {
            step += width;
        }
        return step % count;
    }

    static void interleave(byte[] bits, int count, int step, byte[] out) {
        for (int j = 0, at = 0; j < count; j++) {
            out[at] = bits[j];
            at += step - count;
            at += (at >> 31) & count;
        }
    }

    static void interleave(float[] soft, int count, int step, float[] out) {
        for (int j = 0, at = 0; j < count; j++) {
            out[at] = soft[j];
            at += step - count;
            at += (at >> 31) & count;
        }
    }

    static void deinterleave(float[] soft, int count, int step, float[] out) {
        for (int j = 0, at = 0; j < count; j++) {
            out[j] = soft[at];
            at += step - count;
            at += (at >> 31) & count;
        }
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
