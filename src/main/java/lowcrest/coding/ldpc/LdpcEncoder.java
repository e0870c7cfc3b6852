package lowcrest.coding.ldpc;

import java.util.Arrays;

/**
 * Systematic encoding by back-substitution. Summed over all layers the dual diagonal cancels, which leaves the first
 * parity column; each layer then gives the next (Richardson and Urbanke, 2001).
 */
final class LdpcEncoder {
    private final byte[] storage = new byte[LdpcMatrix.STORAGE];
    private final byte[] sums = new byte[LdpcMatrix.LANES];

    /** Completes a word, in the order in which it is sent, whose data bits are set. */
    void encode(LdpcMatrix matrix, byte[] word) {
        Arrays.fill(storage, LdpcMatrix.start(matrix.dataColumns) - matrix.size, storage.length, (byte) 0);
        for (int column = 0; column < matrix.dataColumns; column++) {
            matrix.store(word, column * matrix.size, column, storage);
        }
        for (int parity = 0; parity < matrix.layers; parity++) {
            int from = parity == 0 ? 0 : matrix.firstEdge[parity - 1];
            int to = matrix.firstEdge[parity == 0 ? matrix.layers : parity];
            MinSum.sum(storage, matrix.home, from, to, sums);
            matrix.store(sums, 0, matrix.dataColumns + parity, storage);
        }
        for (int place = matrix.dataColumns; place < LdpcMatrix.COLUMNS; place++) {
            System.arraycopy(
                    storage, LdpcMatrix.start(matrix.columnSent(place)), word, place * matrix.size, matrix.size);
        }
    }
}
