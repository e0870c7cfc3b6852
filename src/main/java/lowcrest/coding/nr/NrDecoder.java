package lowcrest.coding.nr;

import java.util.Arrays;

/**
 * Layered belief propagation for one codeword. A row tells each of its columns the {@link BoxPlus} of what all the others believe
 * without it, which it gets from one pass forward along its edges and one back.
 */
final class NrDecoder {
    /** Under a message, so that one check can overrule any input. */
    static final short MAX_INPUT = 800;

    /** For a bit that is known. With the 30 messages of the busiest column, and one more, it still fits in a short. */
    static final short KNOWN = 4000;

    private static final short MAX_MESSAGE = 900;
    private static final int MAX_ITERATIONS = 40;

    /** An attempt ends when the beliefs of the hidden columns have grown by less than this between two reviews. */
    private static final double LEAST_GROWTH = 1.03;

    private static final int ITERATIONS_BETWEEN_REVIEWS = 2;
    private static final int STRIDE = 2 * BaseGraph.MAX_LIFTING;

    /** Each column twice over, so that a shift is only an offset. It starts at the bit that {@link #rotation} names. */
    private final short[] beliefs = new short[BaseGraph.MAX_COLUMNS * STRIDE];

    private final int[] rotation = new int[BaseGraph.MAX_COLUMNS];
    private final short[] messages = new short[BaseGraph.MAX_EDGES * BaseGraph.MAX_LIFTING];

    /** For each edge of a row: what its column believes without the row, and the sum of the edges before it. */
    private final short[] heard = new short[BaseGraph.MAX_ROW_EDGES * BaseGraph.MAX_LIFTING];

    private final short[] before = new short[heard.length];

    /** The sum of the edges after one. */
    private final short[] after = new short[BaseGraph.MAX_LIFTING];

    /** Every sum starts from these, which limits the messages. */
    private final short[] sure = new short[BaseGraph.MAX_LIFTING];

    private final short[] signs = new short[BaseGraph.MAX_LIFTING];

    NrDecoder() {
        Arrays.fill(sure, MAX_MESSAGE);
    }

    /** Replaces a word's soft bits by the beliefs of so many rows, and returns whether those meet every check. */
    boolean decode(Segmentation code, int rows, short[] word) {
        int size = code.size;
        int columns = code.graph.dataColumns + rows;
        for (int column = 0; column < columns; column++) {
            System.arraycopy(word, column * size, beliefs, column * STRIDE, size);
            System.arraycopy(word, column * size, beliefs, column * STRIDE + size, size);
            rotation[column] = 0;
        }
        Arrays.fill(messages, 0, code.graph.firstEdge[rows] * size, (short) 0);
        boolean passed = iterate(code, rows);
        for (int column = 0; column < columns; column++) {
            System.arraycopy(beliefs, column * STRIDE + size - rotation[column], word, column * size, size);
        }
        return passed;
    }

    private boolean iterate(Segmentation code, int rows) {
        int strength = 0;
        for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
            // The sparse rows go first: the core learns nothing until they have given the hidden columns a start.
            for (int row = rows - 1; row >= 0; row--) {
                update(code, code.graph.firstEdge[row], code.graph.firstEdge[row + 1] - 1);
            }
            if (meetsChecks(code, rows)) {
                return true;
            } else if (iteration % ITERATIONS_BETWEEN_REVIEWS == 0) {
                int earlier = strength;
                strength = hiddenStrength(code.size);
                if (strength <= LEAST_GROWTH * earlier) {
                    return false;
                }
            }
        }
        return false;
    }

    private void update(Segmentation code, int first, int last) {
        int size = code.size;
        for (int edge = first, at = 0; edge <= last; edge++, at += size) {
            BoxPlus.subtract(beliefs, place(code, edge), messages, edge * size, heard, at, size);
            if (edge < last) {
                BoxPlus.combine(edge == first ? sure : before, at, heard, at, before, at + size, size);
            }
        }
        for (int edge = last, at = (last - first) * size; edge >= first; edge--, at -= size) {
            if (edge == last) {
                System.arraycopy(before, at, messages, edge * size, size);
            } else if (edge == first) {
                System.arraycopy(after, 0, messages, edge * size, size);
            } else {
                BoxPlus.combine(before, at, after, 0, messages, edge * size, size);
            }
            if (edge > first) {
                BoxPlus.combine(edge == last ? sure : after, 0, heard, at, after, 0, size);
            }
            int column = code.graph.column[edge];
            BoxPlus.addTwice(heard, at, messages, edge * size, beliefs, column * STRIDE, size);
            rotation[column] = code.shift[edge];
        }
    }

    /** Where an edge's bits start among the beliefs. */
    private int place(Segmentation code, int edge) {
        int column = code.graph.column[edge];
        int offset = code.shift[edge] - rotation[column];
        return column * STRIDE + (offset < 0 ? offset + code.size : offset);
    }

    private boolean meetsChecks(Segmentation code, int rows) {
        int broken = 0;
        for (int row = 0; row < rows && broken >= 0; row++) {
            Arrays.fill(signs, (short) 0);
            for (int edge = code.graph.firstEdge[row]; edge < code.graph.firstEdge[row + 1]; edge++) {
                BoxPlus.turnSigns(beliefs, place(code, edge), signs, code.size);
            }
            for (int n = 0; n < code.size && broken >= 0; n++) {
                broken = signs[n];
            }
        }
        return broken >= 0;
    }

    private int hiddenStrength(int size) {
        int sum = 0;
        for (int n = 0; n < size; n++) {
            sum += Math.abs(beliefs[n]) + Math.abs(beliefs[STRIDE + n]);
        }
        return sum;
    }
}
