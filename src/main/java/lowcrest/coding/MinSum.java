package lowcrest.coding;

import lowcrest.dsp.Simd;

/**
 * One layer of offset min-sum decoding, in bytes (Hocevar, 2004; Chen and others, 2005). Each check tells each of its
 * bits the product of the others' signs, times the least of their sizes less an offset.
 *
 * <p>A belief is held within ±{@link #MAX_BELIEF}, and the message that is remembered is the part that fitted. A belief
 * thus stays the exact sum of its input and its messages, and saturation cannot turn it over.
 */
final class MinSum {
    /** Steps to one unit of ln(P(0) / P(1)). */
    static final float STEPS = 4;

    static final byte MAX_MESSAGE = 31;
    static final byte MAX_BELIEF = Byte.MAX_VALUE - 2 * MAX_MESSAGE;
    static final byte OFFSET = 2;

    /** A layer's summary holds each check's least size, then its second least, then its product of signs. */
    static final int SECOND = LdpcMatrix.MAX_LANES;

    static final int SIGNS = 2 * LdpcMatrix.MAX_LANES;
    static final int SUMMARY = 3 * LdpcMatrix.MAX_LANES;

    private MinSum() {}

    /** The exclusive or, in each lane, of the values at {@code places[from..to)}. */
    static void sum(byte[] values, int[] places, int from, int to, int lanes, byte[] sums) {
        if (Simd.ENABLED) {
            VectorMinSum.sum(values, places, from, to, lanes, sums);
        } else {
            sumScalar(values, places, from, to, lanes, sums);
        }
    }

    static void sumScalar(byte[] values, int[] places, int from, int to, int lanes, byte[] sums) {
        for (int lane = 0; lane < lanes; lane++) {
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
        for (int lane = 0; lane < matrix.lanes; lane++) {
            listen(matrix, layer, lane, beliefs, messages, summary);
        }
        for (int lane = 0; lane < matrix.lanes; lane++) {
            answer(matrix, layer, lane, beliefs, messages, summary);
        }
    }

    /** Replaces each of a check's messages by what the bit believes without it. */
    private static void listen(LdpcMatrix matrix, int layer, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        int least = Byte.MAX_VALUE;
        int second = Byte.MAX_VALUE;
        int signs = 0;
        for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
            int at = edge * LdpcMatrix.MAX_LANES + lane;
            int heard = beliefs[matrix.source[edge] + lane] - messages[at];
            messages[at] = (byte) heard;
            second = Math.min(second, Math.max(least, Math.abs(heard)));
            least = Math.min(least, Math.abs(heard));
            signs ^= heard;
        }
        summary[lane] = (byte) least;
        summary[SECOND + lane] = (byte) second;
        summary[SIGNS + lane] = (byte) signs;
    }

    private static void answer(LdpcMatrix matrix, int layer, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        int least = summary[lane];
        int toOthers = limit(least - OFFSET);
        int toWeakest = limit(summary[SECOND + lane] - OFFSET);
        for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
            int at = edge * LdpcMatrix.MAX_LANES + lane;
            int heard = messages[at];
            int size = Math.abs(heard) == least ? toWeakest : toOthers;
            int belief = heard + ((heard ^ summary[SIGNS + lane]) < 0 ? -size : size);
            belief = Math.max(-MAX_BELIEF, Math.min(MAX_BELIEF, belief));
            messages[at] = (byte) (belief - heard);
            beliefs[matrix.home[edge] + lane] = (byte) belief;
            beliefs[matrix.home[edge] + lane - matrix.size] = (byte) belief;
        }
    }

    private static int limit(int size) {
        return Math.max(0, Math.min(MAX_MESSAGE, size));
    }
}
