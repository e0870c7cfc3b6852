package lowcrest.coding.nr;

import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/**
 * A base graph of 3GPP TS 38.212, clause 5.3.2. Lifted by Z, each edge is an identity of size Z, shifted cyclically: check i of
 * its row takes bit (i + shift) mod Z of its column. The first four rows are the core. Each later row adds one column of parity.
 */
final class BaseGraph {
    static final int CORE_ROWS = 4;

    /** The first data columns are never sent. */
    static final int HIDDEN_COLUMNS = 2;

    static final int MAX_LIFTING = 384;
    static final int MAX_COLUMNS = 68;
    static final int MAX_EDGES = 316;
    static final int MAX_ROW_EDGES = 19;

    /** A lifting size is one of these times a power of two, and takes the shifts of that set. */
    private static final int[] SETS = {2, 3, 5, 7, 9, 11, 13, 15};

    static final BaseGraph FIRST = new BaseGraph(1, 22);
    static final BaseGraph SECOND = new BaseGraph(2, 10);

    final int dataColumns;
    final int rows;

    /** Where each row's edges start, and where the last one's end. They are in the order of their columns. */
    final int[] firstEdge;

    final int[] column;
    private final int[][] shifts;

    private BaseGraph(int number, int dataColumns) {
        this.dataColumns = dataColumns;
        URL table = Objects.requireNonNull(BaseGraph.class.getResource("base-graphs.txt"));
        List<List<String>> lines = Uncheck.get(() -> IOUtils.toString(table, StandardCharsets.US_ASCII))
                .lines()
                .filter(line -> line.startsWith(number + " "))
                .map(line -> List.of(line.substring(2).split(" ", -1)))
                .toList();
        rows = lines.size();
        firstEdge = new int[rows + 1];
        for (int row = 0; row < rows; row++) {
            firstEdge[row + 1] = firstEdge[row] + lines.get(row).size();
        }
        List<String[]> edges = lines.stream()
                .flatMap(List::stream)
                .map(edge -> edge.split("[:,]", -1))
                .toList();
        column = edges.stream().mapToInt(edge -> Integer.parseInt(edge[0])).toArray();
        shifts = edges.stream()
                .map(edge -> Stream.of(edge).skip(1).mapToInt(Integer::parseInt).toArray())
                .toArray(int[][]::new);
    }

    /** The smallest lifting size from {@code least} up. */
    static int lifting(int least) {
        int best = MAX_LIFTING;
        for (int size : SETS) {
            while (size < least) {
                size *= 2;
            }
            best = Math.min(best, size);
        }
        return best;
    }

    /** Writes every edge's shift for a lifting size. */
    void lift(int size, int[] shift) {
        int set = (size >> Integer.numberOfTrailingZeros(size)) / 2;
        for (int edge = 0; edge < column.length; edge++) {
            shift[edge] = shifts[edge][set % shifts[edge].length] % size;
        }
    }
}
