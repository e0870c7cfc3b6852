package lowcrest.coding.nr;

import java.util.Arrays;
import lowcrest.coding.bits.Bits;

/**
 * Systematic encoding by back-substitution. Summed over the core rows, all parity cancels but one shift of its first column. Every
 * other column of parity is then the last edge of a row, and is not shifted there.
 */
final class NrEncoder {
    private static final int STRIDE = 2 * BaseGraph.MAX_LIFTING + Long.BYTES;

    /** Each column twice over, so that a shift is only an offset. */
    private final byte[] columns = new byte[BaseGraph.MAX_COLUMNS * STRIDE];

    private final byte[] sum = new byte[STRIDE];

    /** Adds the parity of so many rows to a word whose data columns are set. */
    void encode(Segmentation code, int rows, byte[] word) {
        BaseGraph graph = code.graph;
        int size = code.size;
        for (int column = 0; column < graph.dataColumns; column++) {
            store(word, column, size);
        }
        Arrays.fill(sum, (byte) 0);
        int unpaired = 0;
        for (int edge = 0; edge < graph.firstEdge[BaseGraph.CORE_ROWS]; edge++) {
            if (graph.column[edge] < graph.dataColumns) {
                add(code, edge);
            } else if (graph.column[edge] == graph.dataColumns) {
                unpaired ^= code.shift[edge];
            }
        }
        System.arraycopy(sum, 0, word, code.parityStart() + unpaired, size - unpaired);
        System.arraycopy(sum, size - unpaired, word, code.parityStart(), unpaired);
        store(word, graph.dataColumns, size);
        for (int row = 0; row < rows; row++) {
            if (row != BaseGraph.CORE_ROWS - 1) {
                int last = graph.firstEdge[row + 1] - 1;
                Arrays.fill(sum, (byte) 0);
                for (int edge = graph.firstEdge[row]; edge < last; edge++) {
                    add(code, edge);
                }
                System.arraycopy(sum, 0, word, graph.column[last] * size, size);
                store(word, graph.column[last], size);
            }
        }
    }

    private void add(Segmentation code, int edge) {
        int from = code.graph.column[edge] * STRIDE + code.shift[edge];
        for (int n = 0; n < code.size; n += Long.BYTES) {
            Bits.setEight(sum, n, Bits.eight(sum, n) ^ Bits.eight(columns, from + n));
        }
    }

    private void store(byte[] word, int column, int size) {
        System.arraycopy(word, column * size, columns, column * STRIDE, size);
        System.arraycopy(word, column * size, columns, column * STRIDE + size, size);
    }
}
