package lowcrest.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lowcrest.io.Csv;
import lowcrest.io.Units;

/** Rows of numbers and text under named columns. */
public sealed class Table permits Rows {
    /**
     * One column.
     *
     * @param key its name in JSON and CSV
     * @param format how a person sees a cell, such as {@code %.1f}
     */
    public record Column(String key, String heading, String format) {
        /** One that is only for scripts. */
        public static Column hidden(String key) {
            return new Column(key, "", "");
        }

        /** The heading, with the unit that the key ends in unless it has it already. */
        String headingWithUnit() {
            String unit = UNITS.getOrDefault(key.substring(key.lastIndexOf('_') + 1), "");
            boolean stated =
                    unit.isEmpty() || List.of(heading.split("[ ,()]+", -1)).contains(unit) || format.endsWith("%%");
            return stated ? heading : heading + ", " + unit;
        }
    }

    /** By the last word of a key. */
    private static final Map<String, String> UNITS = Map.of(
            "db", "dB", "dbm", "dBm", "dbfs", "dBFS", "hz", "Hz", "s", "s", "bps", "bit/s", "mbps", "Mbit/s", "msps",
            "MS/s", "percent", "%", "ppm", "ppm");

    final List<Column> columns;
    final List<List<Object>> rows = new ArrayList<>();

    /** One whose rows come one by one. {@link Rows} lays out those that are already at hand. */
    public Table(Column... columns) {
        this.columns = new ArrayList<>(List.of(columns));
    }

    public void add(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException("a row needs " + columns.size() + " cells, got " + cells.length);
        }
        rows.add(List.of(cells));
    }

    /** Each row as a map by column key, for JSON. */
    public List<Map<String, Object>> records() {
        List<Map<String, Object>> records = new ArrayList<>();
        for (List<Object> row : rows) {
            Map<String, Object> record = new LinkedHashMap<>();
            IntStream.range(0, row.size())
                    .forEach(n -> record.put(columns.get(n).key(), row.get(n)));
            records.add(record);
        }
        return records;
    }

    public String toCsv() {
        StringBuilder csv =
                new StringBuilder(Csv.line(columns.stream().map(Column::key).toArray()));
        rows.forEach(row -> csv.append(Csv.line(row.toArray())));
        return csv.toString();
    }

    /** Text is set to the left and numbers to the right. */
    boolean isText(int column) {
        return columns.get(shown()[column]).format().equals("%s");
    }

    /** The headings, then each row, as a person sees them. */
    List<List<String>> formatted() {
        int[] shown = shown();
        List<List<String>> lines = new ArrayList<>();
        lines.add(IntStream.of(shown)
                .mapToObj(n -> columns.get(n).headingWithUnit())
                .toList());
        for (List<Object> row : rows) {
            lines.add(IntStream.of(shown)
                    .mapToObj(n -> format(columns.get(n), row.get(n)))
                    .toList());
        }
        return lines;
    }

    private int[] shown() {
        return IntStream.range(0, columns.size())
                .filter(n -> !columns.get(n).format().isEmpty())
                .toArray();
    }

    private static String format(Column column, Object cell) {
        if (cell instanceof Boolean truth) {
            return truth ? "yes" : "no";
        }
        return cell instanceof Double value && value.isNaN() ? "-" : Units.format(column.format(), cell);
    }
}
