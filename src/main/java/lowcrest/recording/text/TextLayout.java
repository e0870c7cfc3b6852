package lowcrest.recording.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.io.Cell;
import lowcrest.io.Column;
import lowcrest.io.Row;
import lowcrest.io.TableReader;
import lowcrest.recording.format.Request;

/** Which cells of a table are its samples. Where they could be something else, it asks for {@code select}. */
final class TextLayout {
    /** Fewer rows could rise by chance. */
    private static final int ROWS_TO_SHOW_A_RISE = 8;

    /** I and Q, or one column of complex or interleaved numbers. Empty where every cell counts, in rows of any length. */
    final List<Column> chosen;
    /** The time beside them, or else the index. */
    final Optional<Column> counter;

    private final TableReader table;
    private final List<Column> complex;
    private final List<Column> signals;

    TextLayout(Request request, TableReader table) {
        this.table = table;
        List<Row> rows = table.firstRows;
        complex = new ArrayList<>(table.numeric);
        complex.removeIf(c -> table.cells(c).stream().noneMatch(Cell::isComplex));
        signals = new ArrayList<>(table.numeric);
        signals.removeIf(c -> (c.is(Column.INDEX) || c.isTime()) && !complex.contains(c));
        while (signals.size() > 1 && !complex.contains(signals.get(0)) && counts(signals.get(0), signals.size() > 2)) {
            signals.remove(0);
        }
        long lines = rows.stream().mapToLong(Row::line).distinct().count();
        boolean bare = !table.hasHeader() && request.select().isEmpty();
        if (request.wantsInterleaved()) {
            chosen = rows.get(0).isCut() || signals.equals(table.numeric) ? List.of() : signals;
        } else if (bare && lines == 1 && table.columns.size() > 1 && !complex.isEmpty()) {
            chosen = List.of();
        } else if (rows.get(0).isCut() || (bare && lines <= 2 && table.columns.size() > 8)) {
            throw table.refusal(
                    "has long rows; write a sample on each line, or for I, Q, I, Q give `select` interleaved");
        } else if (table.columns.size() == 1 && complex.isEmpty()) {
            throw request.singleRealChannel();
        } else {
            chosen = request.select().isEmpty() ? found() : selected(request.select());
        }
        List<Column> others = new ArrayList<>(chosen.isEmpty() ? List.of() : table.numeric);
        others.removeIf(c -> signals.contains(c) || chosen.contains(c));
        counter = others.stream().filter(Column::isTime).findFirst().or(others.stream()::findFirst);
    }

    private List<Column> found() {
        List<List<Column>> pairs = Column.pairs(table.columns);
        List<Column> found = pairs.size() == 1 ? pairs.get(0) : complex.isEmpty() ? signals : complex;
        String header = Request.quoted(table.columns.toString().replaceAll("^.|.$", ""));
        boolean polar = found.stream().anyMatch(c -> c.is(Column.DECIBELS) || (pairs.isEmpty() && c.is(Column.POLAR)));
        if (table.numeric.stream().anyMatch(c -> c.is(Column.FREQUENCY) && (found.contains(c) || counts(c, true)))) {
            throw table.refusal("is a spectrum, with the columns " + header + "; save I and Q against time");
        } else if (polar && found.size() == 2) {
            throw table.refusal("has the columns " + header + ", magnitude and phase or the like; save I and Q, or if"
                    + " these are they, give `select` " + found.get(0).index() + ","
                    + found.get(1).index());
        } else if (pairs.isEmpty() && found.size() == 2 && channel(found.get(0)) > channel(found.get(1))) {
            throw table.refusal("has its channels out of order, " + header + "; give I and Q, as in `select` CH1,CH2");
        } else if (found.size() == (pairs.size() == 1 || complex.isEmpty() ? 2 : 1)) {
            return found;
        } else if (found.size() == 1) {
            throw table.refusal("holds a single real channel beside an index or a time, not I and Q; if it does hold"
                    + " both, give their columns, as in `select` 0,1");
        }
        throw table.refusal("has " + table.columns.size() + " columns; choose I and Q by name or from 0, as in"
                + " `select` 1,2, or one complex column; with decimal commas, part the cells by semicolons");
    }

    /** An oscilloscope's number for it, or NaN. */
    private static double channel(Column column) {
        Matcher name = Pattern.compile("(?i)\\bch\\D{0,6}(\\d)").matcher(column.toString());
        return name.find() ? Double.parseDouble(name.group(1)) : Double.NaN;
    }

    private List<Column> selected(String select) {
        List<Column> selected = Arrays.stream(select.strip().split(" *, *", -1))
                .map(this::named)
                .distinct()
                .toList();
        if (selected.size() != 2 && !(selected.size() == 1 && complex.containsAll(selected))) {
            throw table.refusal("has a single real channel in each of those; give I and Q, as in `select` 1,2");
        }
        return selected;
    }

    /** By its number, its exact name, or its name in any case and with no unit. */
    private Column named(String name) {
        String loosely = "(?i)" + Pattern.quote(name) + " ?([(\\[].*)?";
        return Stream.of(
                        table.columns.stream().filter(c -> name.equals("" + c.index())),
                        table.columns.stream().filter(c -> c.names().contains(name)),
                        table.columns.stream().filter(c -> c.names().stream().anyMatch(n -> n.matches(loosely))))
                .flatMap(columns -> columns)
                .findFirst()
                .orElseThrow(() -> table.refusal("has no column " + Request.quoted(name) + "; it has "
                        + table.columns.size() + ", counted from 0"));
    }

    /**
     * Whether it rises as an index or a time does. Unless it is a column too many, most of its steps must be equal too, as those of
     * a signal are not for long. Steps of a tenth of the rows hide the rounding.
     */
    private boolean counts(Column column, boolean isSpare) {
        double[] at = table.cells(column).stream()
                .mapToDouble(Cell::re)
                .filter(Double::isFinite)
                .toArray();
        int lag = Math.max(1, at.length / 10);
        double[] steps = new double[Math.max(0, at.length - lag)];
        Arrays.setAll(steps, n -> at[n + lag] - at[n]);
        Arrays.sort(steps);
        if (at.length < ROWS_TO_SHOW_A_RISE) {
            return isSpare && steps.length > 0 && steps[0] == 1 && steps[steps.length - 1] == 1;
        }
        return steps[0] > 0
                && IntStream.range(1, at.length).allMatch(n -> at[n] >= at[n - 1])
                && (isSpare || steps[steps.length * 3 / 4] < 1.02 * steps[steps.length / 4]);
    }
}
