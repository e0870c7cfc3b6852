package lowcrest.coding.ldpc;

import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import lowcrest.dsp.Simd;
import lowcrest.fault.BadInput;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/**
 * One parity-check matrix of IEEE 802.11n: 24 columns of square blocks of size Z, each empty or an identity shifted
 * cyclically. A row of blocks is a layer, and a block that is not empty an edge: check i of the layer takes bit
 * (i + shift) mod Z of the edge's column.
 *
 * <p>A column is stored with copies of itself on both sides, so that a shift is only an offset.
 */
final class LdpcMatrix {
    static final int COLUMNS = 24;
    static final int MAX_EDGES = 88;

    /** A layer's checks repeat to fill this many lanes, a whole number of vectors. */
    static final int LANES = 96;

    private static final int MAX_SIZE = 81;
    private static final int COLUMN_STRIDE = 2 * MAX_SIZE + 2 * LANES;
    static final int STORAGE = COLUMNS * COLUMN_STRIDE;

    private static final Pattern ENTRY = Pattern.compile("([a-t])(\\d+)");
    private static final List<LdpcMatrix> ALL = readAll();

    final int size;
    final int layers;
    final int dataColumns;

    /** Where each layer's edges start, and where the last one's end. They are in the order of their columns. */
    final int[] firstEdge;

    final int[] column;
    final int[] shift;

    /** Where an edge's bits start in storage. A layer writes them there, and Z earlier. */
    final int[] home;

    /** Which of those two places the column's previous edge has left whole. */
    final int[] source;

    /** The same, for after the last layer. */
    final int[] settled;

    private LdpcMatrix(int length, List<String> rows) {
        size = length / COLUMNS;
        layers = rows.size();
        dataColumns = COLUMNS - layers;
        firstEdge = new int[layers + 1];
        List<Edge> edges = new ArrayList<>();
        for (int layer = 0; layer < layers; layer++) {
            ENTRY.matcher(rows.get(layer))
                    .results()
                    .forEach(entry ->
                            edges.add(new Edge(entry.group(1).charAt(0) - 'a', Integer.parseInt(entry.group(2)))));
            addParityEdges(layer, edges);
            firstEdge[layer + 1] = edges.size();
        }
        column = edges.stream().mapToInt(Edge::column).toArray();
        shift = edges.stream().mapToInt(Edge::shift).toArray();
        home = edges.stream().mapToInt(edge -> start(edge.column) + edge.shift).toArray();
        source = new int[home.length];
        settled = new int[home.length];
        int[] lastShift = new int[COLUMNS];
        edges.forEach(edge -> lastShift[edge.column] = edge.shift);
        Arrays.setAll(settled, edge -> wholeAfter(lastShift[column[edge]], edge));
        for (int edge = 0; edge < home.length; edge++) {
            source[edge] = wholeAfter(lastShift[column[edge]], edge);
            lastShift[column[edge]] = shift[edge];
        }
    }

    private record Edge(int column, int shift) {}

    /** The first parity column has the shifts 1, 0, 1 at its top, middle and bottom; the others form a dual diagonal. */
    private void addParityEdges(int layer, List<Edge> edges) {
        if (layer == 0 || layer == layers / 2 || layer == layers - 1) {
            edges.add(new Edge(dataColumns, layer == layers / 2 ? 0 : 1));
        }
        for (int parity = Math.max(1, layer); parity <= Math.min(layers - 1, layer + 1); parity++) {
            edges.add(new Edge(dataColumns + parity, 0));
        }
    }

    private int wholeAfter(int writtenShift, int edge) {
        return shift[edge] <= writtenShift ? home[edge] : home[edge] - size;
    }

    static LdpcMatrix of(int layers, int length) {
        for (int n = 0; n < ALL.size(); n++) {
            if (ALL.get(n).layers == layers && ALL.get(n).size * COLUMNS == length) {
                return ALL.get(n);
            }
        }
        throw new BadInput("an LDPC codeword has 648, 1296 or 1944 bits, not " + length);
    }

    /** Where a column's first bit is stored. */
    static int start(int column) {
        return column * COLUMN_STRIDE + MAX_SIZE;
    }

    /** Stores Z values as a column, with its copies. {@code values} needs room for {@link #LANES}. */
    void store(byte[] values, int from, int column, byte[] storage) {
        int at = start(column) - size;
        int whole = 2 * size + LANES;
        if (Simd.ENABLED && VectorMinSum.repeat(values, from, size, storage, at, at + whole)) {
            return;
        }
        System.arraycopy(values, from, storage, at, size);
        for (int filled = size; filled < whole; filled *= 2) {
            System.arraycopy(storage, at, storage, at + filled, Math.min(filled, whole - filled));
        }
    }

    /** The parity columns are sent even ones first, so that those cut from the end never share a check. */
    int columnSent(int place) {
        int parity = place - dataColumns;
        return parity < 0 ? place : dataColumns + (2 * parity < layers ? 2 * parity : 2 * parity - layers + 1);
    }

    private static List<LdpcMatrix> readAll() {
        URL table = Objects.requireNonNull(LdpcMatrix.class.getResource("ldpc-prototypes.txt"));
        return Uncheck.get(() -> IOUtils.toString(table, StandardCharsets.US_ASCII))
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> List.of(line.split(" ", -1)))
                .map(words -> new LdpcMatrix(Integer.parseInt(words.get(1)), words.subList(2, words.size())))
                .toList();
    }
}
