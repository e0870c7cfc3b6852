package lowcrest.coding;

import java.util.Arrays;

/** Decodes one codeword, layer after layer, until its checks hold or stop improving. */
final class LdpcDecoder {
    private static final int MAX_ITERATIONS = 40;
    private static final int ITERATIONS_BETWEEN_REVIEWS = 4;

    private final byte[] beliefs = new byte[LdpcMatrix.STORAGE];
    private final byte[] messages = new byte[LdpcMatrix.MAX_EDGES * LdpcMatrix.MAX_LANES];
    private final byte[] summary = new byte[MinSum.SUMMARY];

    /** Those of the last codeword. */
    int iterations;

    /**
     * Replaces a word's soft bits, in the order in which it is sent, by the decoder's beliefs.
     *
     * @return whether they meet every check
     */
    boolean decode(LdpcMatrix matrix, byte[] word) {
        for (int place = 0; place < LdpcMatrix.COLUMNS; place++) {
            matrix.store(word, place * matrix.size, matrix.columnSent(place), beliefs);
        }
        iterations = 0;
        if (failedChecks(matrix, 1) == 0) {
            return true;
        }
        boolean passed = iterate(matrix);
        for (int place = 0; place < LdpcMatrix.COLUMNS; place++) {
            System.arraycopy(beliefs, LdpcMatrix.start(matrix.columnSent(place)), word, place * matrix.size, matrix.size);
        }
        return passed;
    }

    private boolean iterate(LdpcMatrix matrix) {
        Arrays.fill(messages, (byte) 0);
        int checks = matrix.layers * matrix.size;
        int failedBefore = checks;
        while (iterations < MAX_ITERATIONS) {
            for (int layer = 0; layer < matrix.layers; layer++) {
                MinSum.update(matrix, layer, beliefs, messages, summary);
            }
            boolean review = ++iterations % ITERATIONS_BETWEEN_REVIEWS == 0;
            int failed = failedChecks(matrix, review ? checks : 1);
            if (failed == 0) {
                return true;
            } else if (review) {
                if (failed >= failedBefore && 4 * failed > checks) {
                    return false;
                }
                failedBefore = failed;
            }
        }
        return false;
    }

    /** Stops counting once there are {@code enough}. */
    private int failedChecks(LdpcMatrix matrix, int enough) {
        int failed = 0;
        for (int layer = 0; layer < matrix.layers && failed < enough; layer++) {
            MinSum.sum(beliefs, matrix.settled, matrix.firstEdge[layer], matrix.firstEdge[layer + 1], matrix.lanes, summary);
            failed += Bits.countNegative(summary, matrix.size);
        }
        return failed;
    }
}
