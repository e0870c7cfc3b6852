package lowcrest.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * A table of numbers as people and instruments save it: titles or settings, perhaps a header, and then the rows, which are
 * streamed. Its layout is learnt from its first lines. A broken row is still a row, for the caller to refuse.
 */
public final class TableReader {
    public static final int MAX_COLUMNS = 1024;

    private static final int MAX_HEADER_LINES = 4;

    /** The lines above the rows. */
    public final List<Row> titles;
    /** The rows that the layout was learnt from, and that {@link #next} starts with. Empty if there are no numbers. */
    public final List<Row> firstRows;

    public final List<Column> columns;
    /** The columns in which most rows have a number. */
    public final List<Column> numeric;

    private final RowReader reader;
    private final List<List<Cell>> header = new ArrayList<>();
    private BitSet shape = new BitSet();
    private int width;
    private int taken;

    /** Reads the first lines. Messages will call the table {@code name}. */
    public TableReader(String name, InputStream bytes) throws IOException {
        reader = new RowReader(name, bytes);
        List<Row> head = new ArrayList<>();
        Map<BitSet, Integer> numbers = new HashMap<>();
        for (Row row = reader.next(); row != null; row = reader.characters < RowReader.HEAD ? reader.next() : null) {
            head.add(row);
            voteForShape(row, numbers);
        }
        int start = 0;
        int first = 0;
        for (; first < head.size() && !fitsShape(head.get(first)); first++) {
            start = joinsHeader(head.get(first), start == first) ? first + 1 : hasHeader() ? start : 0;
        }
        while (start < first && !head.get(start).hasValue(hasHeader() ? width : 1)) {
            start++;
        }
        titles = head.subList(0, start);
        firstRows = head.stream().skip(start).filter(this::isData).toList();
        columns = columns(header, Math.max(width, hasHeader() ? header.get(0).size() : 0));
        numeric = shape.stream().mapToObj(columns::get).toList();
    }

    public boolean hasHeader() {
        return !header.isEmpty();
    }

    /** A column's cells in the first rows. */
    public List<Cell> cells(Column column) {
        return firstRows.stream().map(row -> row.cell(column.index())).toList();
    }

    /** The last line above the rows that has a number and no header below it, and so may be a broken first row. */
    public Optional<Row> doubtfulTitle() {
        return titles.stream().filter(r -> !hasHeader() && r.hasValue(width)).reduce((above, below) -> below);
    }

    /** The next row that is not empty, a comment or the header again; null at the end. Unless it may be long, limits hold. */
    public @Nullable Row next(boolean mayBeLong) throws IOException {
        Row row = taken < firstRows.size() ? firstRows.get(taken++) : reader.next();
        while (row != null && !isData(row)) {
            row = reader.next();
        }
        if (row != null && row.isCut() && (!mayBeLong || row.cells().isEmpty())) {
            throw refusal("has over " + RowReader.MAX_LINE + " characters in line " + row.line() + ", the limit");
        } else if (!mayBeLong && columns.size() > MAX_COLUMNS) {
            throw refusal("has over " + MAX_COLUMNS + " columns, the limit");
        }
        return row;
    }

    public BadInput refusal(String predicate) {
        return new BadInput(reader.name + " " + predicate);
    }

    private boolean isData(Row row) {
        return row.isCut() || !(row.cells().isEmpty() || header.contains(row.cells()));
    }

    /** A row's shape is where it has numbers. The table's is the one that has held the most numbers. */
    private void voteForShape(Row row, Map<BitSet, Integer> numbers) {
        BitSet own = new BitSet();
        for (int n = 0; n < row.cells().size(); n++) {
            own.set(n, row.cell(n).isNumber());
        }
        if (!own.isEmpty() && numbers.merge(own, own.cardinality(), Integer::sum) >= numbers.getOrDefault(shape, 0)) {
            width = Math.max(row.cells().size(), own.equals(shape) ? width : 0);
            shape = own;
        }
    }

    private boolean fitsShape(Row row) {
        return width > 0
                && !isNumbering(row)
                && shape.stream().mapToObj(row::cell).allMatch(Cell::isNumber);
    }

    /** pandas numbers the columns that have no names. */
    private static boolean isNumbering(Row row) {
        return row.text().matches("\\W0(\\W1)?") && row.cell(0).text().isEmpty();
    }

    /**
     * The header starts at the line that names I and Q, or else at the last of the right width with no setting below it. Lines of
     * that width right under it are its units.
     */
    private boolean joinsHeader(Row row, boolean isRightUnder) throws IOException {
        boolean hasValue = row.hasValue(MAX_COLUMNS) && !isNumbering(row);
        List<Cell> names = hasValue || row.text().isBlank() ? List.of() : names(row);
        boolean interrupts = hasValue ? !row.hasValue(1) : !names.isEmpty() && !isRightUnder;
        if (namesPair(names) || (interrupts && hasHeader() && !namesPair(header.get(0)))) {
            header.clear();
        }
        boolean hasRoom = !hasHeader() || (isRightUnder && header.size() < MAX_HEADER_LINES);
        return !names.isEmpty() && hasRoom && header.add(names);
    }

    /** A line as the names of the columns, even if it is a comment or has another separator; empty if it cannot be. */
    private List<Cell> names(Row row) throws IOException {
        String bare = row.text().replaceFirst("^\\s*+(?:#|%|//)++", "").replace("#", " n");
        boolean isNote = bare.matches(".*(\\d[-:/]\\d|: ).*"); // A date, or a key and its value.
        for (char separator : (reader.separator + ",;\t ").toCharArray()) {
            List<Cell> names = new ArrayList<>(RowReader.split(bare, separator));
            boolean pair = namesPair(names);
            if (pair && names.size() == width - 1) {
                names.add(0, Cell.EMPTY); // R leaves the index without a name.
            }
            boolean likely = pair
                    || (!isNote && (separator == reader.separator || row.cells().isEmpty()));
            if (likely && (names.size() == width || (pair && names.size() > width && separator != ' '))) {
                return names;
            }
        }
        return List.of();
    }

    private static boolean namesPair(List<Cell> names) {
        return !Column.pairs(columns(List.of(names), names.size())).isEmpty();
    }

    private static List<Column> columns(List<List<Cell>> lines, int count) {
        List<Column> columns = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            columns.add(new Column(n, new ArrayList<>()));
        }
        for (List<Cell> line : lines) {
            columns.stream()
                    .limit(line.size())
                    .forEach(c -> c.names().add(line.get(c.index()).text()));
        }
        return columns;
    }
}
