package lowcrest.coding.bits;

/**
 * Sends coded bit j to position j·step mod N. The step is near the golden section of N, and its remainder by the block's
 * width is near the golden section of that, so neighbouring bits land far apart in time, in frequency and in their rank
 * within a symbol, for any N.
 */
public final class Interleaver {
    /** Each position is worked out from the one so many before, so that the processor can overlap the sums. */
    private static final int LAG = 16;

    private final int width;
    private final int maxCount;
    private int[] positions = new int[0];
    private int positioned;

    /** The width is the symbols to a block, a power of two. */
    public Interleaver(int width, int maxCount) {
        this.width = width;
        this.maxCount = maxCount;
    }

    public static int step(int count, int width) {
        int step = (int) (382L * count / 1000) / width * width + ((382 * width / 1000) | 1);
        while (gcd(step, count) != 1) {
            step += width;
        }
        return step % count;
    }

    /** Interleaves each of so many equal planes of the bits within itself. */
    public void interleave(byte[] bits, int count, int planes, byte[] out) {
        int size = count / planes;
        int[] at = positions(size);
        for (int from = 0; from < count; from += size) {
            for (int j = 0; j < size; j++) {
                out[from + at[j]] = bits[from + j];
            }
        }
    }

    public void interleave(float[] soft, int count, int planes, float[] out) {
        int size = count / planes;
        int[] at = positions(size);
        for (int from = 0; from < count; from += size) {
            for (int j = 0; j < size; j++) {
                out[from + at[j]] = soft[from + j];
            }
        }
    }

    public void deinterleave(float[] soft, int count, int planes, float[] out) {
        int size = count / planes;
        int[] at = positions(size);
        for (int from = 0; from < count; from += size) {
            for (int j = 0; j < size; j++) {
                out[from + j] = soft[from + at[j]];
            }
        }
    }

    public void interleave(byte[] bits, int count, byte[] out) {
        interleave(bits, count, 1, out);
    }

    public void interleave(float[] soft, int count, float[] out) {
        interleave(soft, count, 1, out);
    }

    public void deinterleave(float[] soft, int count, float[] out) {
        deinterleave(soft, count, 1, out);
    }

    /** They are kept, as a frame is mostly as long as the last. */
    private int[] positions(int count) {
        if (positions.length == 0) {
            positions = new int[maxCount];
        }
        if (count != positioned) {
            long step = step(count, width);
            for (int j = 0; j < Math.min(LAG, count); j++) {
                positions[j] = (int) (j * step % count);
            }
            int back = count - (int) (LAG * step % count);
            for (int j = LAG; j < count; j++) {
                int at = positions[j - LAG] - back;
                positions[j] = at + ((at >> 31) & count);
            }
            positioned = count;
        }
        return positions;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
