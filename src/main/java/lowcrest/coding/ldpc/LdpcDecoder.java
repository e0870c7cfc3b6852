package lowcrest.coding.ldpc;

import java.util.Arrays;
import lowcrest.coding.bits.Bits;

/** Decodes one codeword, layer after layer, until its checks hold or too many still fail. */
final class LdpcDecoder {
    private static final int MAX_ITERATIONS = 40;
    private static final int ITERATIONS_BETWEEN_REVIEWS = 4;

    private final byte[] beliefs = new byte[LdpcMatrix.STORAGE];
    private final byte[] messages = new byte[LdpcMatrix.MAX_EDGES * LdpcMatrix.LANES];
    private final byte[] summary = new byte[MinSum.SUMMARY];

    /**
     * Replaces a word's soft bits, in the order in which it is sent, by the decoder's beliefs.
     *
     * @return whether they meet every check
     */
    boolean decode(LdpcMatrix matrix, byte[] word) {
        for (int place = 0; place < LdpcMatrix.COLUMNS; place++) {
            matrix.store(word, place * matrix.size, matrix.columnSent(place), beliefs);
        }
        if (failedChecks(matrix, 1) == 0) {
            return true;
        }
        boolean passed = iterate(matrix);
        for (int place = 0; place < LdpcMatrix.COLUMNS; place++) {
            System.arraycopy(
                    beliefs, LdpcMatrix.start(matrix.columnSent(place)), word, place * matrix.size, matrix.size);
        }
        return passed;
    }

    private boolean iterate(LdpcMatrix matrix) {
        Arrays.fill(messages, (byte) 0);
        for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
            for (int layer = 0; layer < matrix.layers; layer++) {
                MinSum.update(matrix, layer, beliefs, messages, summary);
            }
            boolean review = iteration % ITERATIONS_BETWEEN_REVIEWS == 0;
            int enough = review ? hopeless(matrix, iteration) : 1;
            int failed = failedChecks(matrix, enough);
            if (failed == 0 || (review && failed >= enough)) {
                return failed == 0;
            }
        }
        return false;
    }

    /** So many failed checks end the attempt. Near the threshold, under 1 in 100 of the words that would decode reach it. */
    private static int hopeless(LdpcMatrix matrix, int iteration) {
        int checks = matrix.layers * matrix.size;
        return (int) (checks * (0.04 + 0.005 * matrix.layers + 0.2 / Math.sqrt(iteration)) + 1.2 * Math.sqrt(checks));
    }

    /** Stops counting once there are {@code enough}. */
    private int failedChecks(LdpcMatrix matrix, int enough) {
        int failed = 0;
        for (int layer = 0; layer < matrix.layers && failed < enough; layer++) {
            MinSum.sum(beliefs, matrix.settled, matrix.firstEdge[layer], matrix.firstEdge[layer + 1], summary);
            failed += Bits.countNegative(summary, matrix.size);
        }
        return failed;
    }
}
