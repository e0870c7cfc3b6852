package lowcrest.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lowcrest.io.Units;
import org.jspecify.annotations.Nullable;

/** One command's result: values for scripts, and a headline, lines and tables for people. */
public final class Report {
    final Map<String, @Nullable Object> values = new LinkedHashMap<>();
    final Map<String, String> lines = new LinkedHashMap<>();
    final List<Table> tables = new ArrayList<>();
    final List<Table> terminalTables = new ArrayList<>();
    final List<Table> pageTables = new ArrayList<>();
    final List<String> cautions = new ArrayList<>();
    final List<Plot> figures = new ArrayList<>();
    final String headline;
    private Table csv = new Table();

    public Report(String headline) {
        this.headline = headline;
    }

    /** Sets a JSON key. Numbers that are not finite, and an empty {@link Optional}, come out as null. */
    public Report value(String key, @Nullable Object value) {
        values.put(key, value instanceof Optional<?> optional ? optional.orElse(null) : value);
        return this;
    }

    public Report line(String label, String text) {
        lines.put(label, text);
        return this;
    }

    /** Adds a line that is formatted alike in every locale. */
    public Report line(String label, String format, Object... arguments) {
        return line(label, Units.format(format, arguments));
    }

    /** Sets the rows that stand for the whole result in a CSV file. */
    public Report csv(Table table) {
        csv = table;
        return this;
    }

    public Table csv() {
        return csv;
    }

    /** A warning for the HTML page, whose reader never saw the terminal. */
    public Report caution(String text) {
        cautions.add(text);
        return this;
    }

    public Report table(Table table) {
        if (!table.rows.isEmpty()) {
            tables.add(table);
        }
        return this;
    }

    /** Shows a table, and gives scripts its rows under a JSON key. */
    public Report table(String key, Table table) {
        return value(key, table.records()).table(table);
    }

    /** Adds the result's main table: it is shown, given under a JSON key, and stands for the result in a CSV file. */
    public Report mainTable(String key, Table table) {
        return table(key, table).csv(table);
    }

    /** One that stands in for a figure, so the HTML page leaves it out. */
    public Report terminalTable(Table table) {
        terminalTables.add(table);
        return this;
    }

    /** One that is too long for a terminal. The HTML page shows it last. */
    public Report pageTable(Table table) {
        pageTables.add(table);
        return this;
    }

    /** Only the HTML page shows figures, in the order they were added. */
    public Report figure(Plot plot) {
        figures.add(plot);
        return this;
    }
}
