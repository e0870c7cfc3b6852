package lowcrest.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of numbers as people and instruments save it: titles or settings, perhaps a header and a row of units, and then the
 * rows, which are streamed. Its layout is learnt from its first lines. A broken row is still a row, for the caller to refuse.
 */
public final class TableReader {
    public static final int MAX_COLUMNS = 1024;

    private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+(?:#|%|//)++");
    private static final Pattern UNITS_ROW = Pattern.compile("(?i)[(\\[].*|(.?s|sec|seconds?|.?v|volts?|db.?|.?hz|-)");
    private static final Pattern DATE_OR_TIME = Pattern.compile("\\d[-:/]\\d");

    private final String name;
    private final RowReader reader;
    private final List<Row> titles = new ArrayList<>();
    private final List<Row> firstRows = new ArrayList<>();
    /** These may come again, where files were joined. */
    private final List<List<String>> headerRows = new ArrayList<>();

    private BitSet numeric = new BitSet();
    private List<Column> columns = List.of();
    private int taken;

    /** Reads the first lines. Messages will call the table {@code name}. */
    public TableReader(String name, InputStream bytes) throws IOException {
        this.name = name;
        reader = new RowReader(name, bytes);
        List<Row> head = new ArrayList<>();
        for (Row row = reader.next(); row != null; row = reader.isInHead() ? reader.next() : null) {
            if (!row.text().isBlank()) {
                head.add(row);
            }
        }
        int width = findShape(head);
        int first = 0;
        while (first < head.size() && !(fitsShape(head.get(first)) && !isNumbering(head.get(first)))) {
            first++;
        }
        int start = findHeader(head.subList(0, first), width);
        while (start < first && !(hasHeader() ? head.get(start).hasValue() : head.get(start).startsWithValue())) {
            start++;
        }
        titles.addAll(head.subList(0, start));
        head.stream().skip(start).filter(this::isData).forEach(firstRows::add);
    }

    /** The lines above the rows, with the header. */
    public List<Row> titles() {
        return titles;
    }

    /** Those that the layout was learnt from; {@link #next} starts with them. Empty if no numbers were found. */
    public List<Row> firstRows() {
        return firstRows;
    }

    public List<Column> columns() {
        return columns;
    }

    public boolean hasHeader() {
        return !headerRows.isEmpty();
    }

    public char separator() {
        return reader.separator;
    }

    /** Whether most rows have a number in it. */
    public boolean isNumeric(Column column) {
        return numeric.get(column.index());
    }

    public boolean isComplex(Column column) {
        return firstRows.stream()
                .map(row -> row.number(column.index()))
                .anyMatch(number -> number != null && number.isComplex());
    }

    /** Its finite real numbers in the first rows. */
    public double[] values(Column column) {
        return firstRows.stream()
                .mapToDouble(row -> row.real(column.index()))
                .filter(Double::isFinite)
                .toArray();
    }

    /** A line above the rows that has a number and no header below it, and so may be a broken first row. */
    public Optional<Row> doubtfulTitle() {
        return titles.stream().filter(row -> !hasHeader() && row.hasValue()).reduce((above, below) -> below);
    }

    /** The next row that is not empty, a comment or the header again; null at the end. A line past the limit is refused. */
    public @Nullable Row next() throws IOException {
        Row row = nextPiece();
        if (row != null && (row.isCut() || columns.size() > MAX_COLUMNS)) {
            throw refusal(
                    row.isCut()
                            ? "has over " + RowReader.MAX_LINE + " characters in line " + row.line() + ", the limit"
                            : "has over " + MAX_COLUMNS + " columns, the limit");
        }
        return row;
    }

    /** The same for a table whose lines may be of any length, and come in pieces. */
    public @Nullable Row nextPiece() throws IOException {
        Row row = taken < firstRows.size() ? firstRows.get(taken++) : reader.next();
        while (row != null && !isData(row)) {
            row = reader.next();
        }
        return row;
    }

    public IllegalArgumentException refusal(String predicate) {
        return new IllegalArgumentException(name + " " + predicate);
    }

    private boolean isData(Row row) {
        return row.isCut() || !(row.cells().isEmpty() || headerRows.contains(row.cells()));
    }

    /** Finds the columns of numbers, as the kind of row that holds the most numbers has them. Returns that row's width. */
    private int findShape(List<Row> head) {
        Map<BitSet, Integer> numbers = new HashMap<>();
        int most = 1;
        int width = 0;
        for (Row row : head) {
            BitSet shape = new BitSet();
            IntStream.range(0, row.cells().size()).filter(n -> row.number(n) != null).forEach(shape::set);
            int count = numbers.merge(shape, shape.cardinality(), Integer::sum);
            if (count >= most) {
                most = count;
                numeric = shape;
                width = Math.max(row.cells().size(), count > shape.cardinality() ? width : 0);
            }
        }
        return width;
    }

    private boolean fitsShape(Row row) {
        return !numeric.isEmpty() && numeric.stream().allMatch(n -> row.number(n) != null);
    }

    /** pandas numbers the columns that have no names. */
    private static boolean isNumbering(Row row) {
        return row.cells().equals(List.of("", "0", "1")) || row.cells().equals(List.of("", "0"));
    }

    /** The header is the line that names I and Q, or else the last of the right width. Returns the line after it, or 0. */
    private int findHeader(List<Row> above, int width) throws IOException {
        List<String> names = List.of();
        int header = -1;
        for (int n = 0; n < above.size(); n++) {
            Row row = above.get(n);
            List<String> found = row.hasValue() && !isNumbering(row) ? List.of() : names(row, width);
            if (namesPair(found) || (!namesPair(names) && (!found.isEmpty() || isSetting(row)))) {
                names = found;
                header = found.isEmpty() ? -1 : n;
            }
        }
        List<String> units = List.of();
        if (header > 0 && isUnits(names) && above.get(header - 1).cells().size() == width) {
            names = above.get(--header).cells();
        }
        int end = header + 1;
        if (header >= 0 && end < above.size() && isUnits(above.get(end).cells()) && !above.get(end).hasValue()) {
            units = above.get(end++).cells();
        }
        above.subList(Math.max(0, header), end).forEach(row -> headerRows.add(row.cells()));
        columns = columns(names, units, Math.max(width, names.size()));
        return end;
    }

    private static boolean isSetting(Row row) {
        return row.hasValue() && !row.startsWithValue();
    }

    private static boolean isUnits(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).limit(1).anyMatch(UNITS_ROW.asMatchPredicate());
    }

    /** A line as the names of so many columns, even if it is a comment or has another separator; empty if it cannot be. */
    private List<String> names(Row row, int width) throws IOException {
        String bare = COMMENT_MARK.matcher(row.text()).replaceFirst("").replace("#", " n");
        List<String> own = Row.of(0, bare, reader.separator, /* isCut= */ false).cells();
        // R and pandas may leave the index without a cell of its own.
        List<String> shifted = new ArrayList<>(own);
        shifted.add(0, "n");
        if (own.size() == width || (own.size() > width && reader.separator != ' ' && namesPair(own))) {
            return DATE_OR_TIME.matcher(bare).find() && !namesPair(own) ? List.of() : own;
        }
        for (char separator : RowReader.SEPARATORS) {
            List<String> other = Row.of(0, bare, separator, /* isCut= */ false).cells();
            if (other.size() == width && (separator != ' ' || row.cells().isEmpty() || namesPair(other))) {
                return other;
            }
        }
        return shifted.size() == width && namesPair(shifted) ? shifted : List.of();
    }

    private static boolean namesPair(List<String> names) {
        return !Column.pairs(columns(names, List.of(), names.size())).isEmpty();
    }

    private static List<Column> columns(List<String> names, List<String> units, int width) {
        return IntStream.range(0, width)
                .mapToObj(n -> {
                    String name = n < names.size() ? names.get(n) : "";
                    return new Column(n, name, (name + " " + (n < units.size() ? units.get(n) : "")).strip());
                })
                .toList();
    }
}
