package lowcrest.coding.ldpc;

import lowcrest.dsp.Simd;

/**
 * One layer of min-sum decoding, in bytes (Hocevar, 2004). A check tells its weakest bit, and all its others, the product
 * of the other signs times a size. That comes from the two least other sizes a ≤ b, as min(a, (a + max(0, b − 2)) / 2),
 * which is belief propagation's rule for two bits drawn with straight lines. It is an offset that vanishes when b is far
 * above a, so that what is known passes undiminished along a chain of faded bits.
 *
 * <p>A belief is held within ±{@link #MAX_BELIEF}, and the message that is remembered is the part that fitted. A belief
 * thus stays the exact sum of its input and its messages, and saturation cannot turn it over.
 */
final class MinSum {
    /** Steps to one unit of ln(P(0) / P(1)). */
    static final int STEPS = 4;

    static final byte NEAR = 2 * STEPS;
    static final byte MAX_MESSAGE = 42;
    static final byte MAX_BELIEF = Byte.MAX_VALUE - MAX_MESSAGE;

    /**
     * A layer's summary holds each check's least size, then what it adds to that bit's size, then what it adds to the others',
     * then its signs. It adds less than nothing if they break the check. {@link #MAX_BELIEF} is taken off, so that no sum overflows.
     */
    static final int TO_WEAKEST = LdpcMatrix.LANES;

    static final int TO_OTHERS = 2 * LdpcMatrix.LANES;
    static final int SIGNS = 3 * LdpcMatrix.LANES;
    static final int SUMMARY = 4 * LdpcMatrix.LANES;

    private MinSum() {}

    /** The exclusive or, in each lane, of the values at {@code places[from..to)}. */
    static void sum(byte[] values, int[] places, int from, int to, byte[] sums) {
        if (Simd.ENABLED) {
            VectorMinSum.sum(values, places, from, to, sums);
        } else {
            sumScalar(values, places, from, to, sums);
        }
    }

    static void sumScalar(byte[] values, int[] places, int from, int to, byte[] sums) {
        for (int lane = 0; lane < LdpcMatrix.LANES; lane++) {
            int sum = 0;
            for (int edge = from; edge < to; edge++) {
                sum ^= values[places[edge] + lane];
            }
            sums[lane] = (byte) sum;
        }
    }

    static void update(LdpcMatrix matrix, int layer, byte[] beliefs, byte[] messages, byte[] summary) {
        if (Simd.ENABLED) {
            VectorMinSum.update(matrix, layer, beliefs, messages, summary);
        } else {
            updateScalar(matrix, layer, beliefs, messages, summary);
        }
    }

    static void updateScalar(LdpcMatrix matrix, int layer, byte[] beliefs, byte[] messages, byte[] summary) {
        for (int lane = 0; lane < LdpcMatrix.LANES; lane++) {
            listen(matrix, layer, lane, beliefs, messages, summary);
        }
        for (int lane = 0; lane < LdpcMatrix.LANES; lane++) {
            answer(matrix, layer, lane, beliefs, messages, summary);
        }
    }

    /** Replaces each of a check's messages by what the bit believes without it. */
    private static void listen(
            LdpcMatrix matrix, int layer, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        int least = Byte.MAX_VALUE;
        int second = Byte.MAX_VALUE;
        int third = Byte.MAX_VALUE;
        int signs = Byte.MAX_VALUE;
        for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
            int at = edge * LdpcMatrix.LANES + lane;
            int heard = beliefs[matrix.source[edge] + lane] - messages[at];
            messages[at] = (byte) heard;
            third = Math.min(third, Math.max(second, Math.abs(heard)));
            second = Math.min(second, Math.max(least, Math.abs(heard)));
            least = Math.min(least, Math.abs(heard));
            signs ^= heard;
        }
        summary[lane] = (byte) least;
        summary[TO_WEAKEST + lane] = (byte) ((signs < 0 ? -1 : 1) * message(second, third) - MAX_BELIEF);
        summary[TO_OTHERS + lane] = (byte) ((signs < 0 ? -1 : 1) * message(least, second) - MAX_BELIEF);
        summary[SIGNS + lane] = (byte) signs;
    }

    private static void answer(
            LdpcMatrix matrix, int layer, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
            int at = edge * LdpcMatrix.LANES + lane;
            int heard = messages[at];
            int size = Math.abs(heard);
            size = MAX_BELIEF + Math.min(0, size + summary[(size == summary[lane] ? TO_WEAKEST : TO_OTHERS) + lane]);
            int belief = heard < 0 ? -size : size;
            messages[at] = (byte) (belief - heard);
            beliefs[matrix.home[edge] + lane] = (byte) belief;
            beliefs[matrix.home[edge] + lane - matrix.size] = (byte) belief;
        }
    }

    private static int message(int least, int next) {
        int size = Math.min(MAX_MESSAGE, least);
        return Math.min(size, (size + Math.max(0, Math.min(MAX_MESSAGE, next - NEAR))) / 2);
    }
}
