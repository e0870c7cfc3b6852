package lowcrest.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import lowcrest.io.Column;

/** A table with a row for each item, built column by column, so that a column's names and its figure stand together. */
public final class Rows<T> extends Table {
    private final List<T> items;

    public Rows(Collection<T> items) {
        this.items = new ArrayList<>(items);
        items.forEach(item -> rows.add(new ArrayList<>()));
    }

    /** Starts a table whose items are the numbers from 0 to {@code count - 1}. */
    public static Rows<Integer> numbered(int count) {
        return new Rows<>(IntStream.range(0, count).boxed().toList());
    }

    /** Adds a column, as {@link Table.Column} describes it. */
    public Rows<T> column(String key, String heading, String format, Function<T, ?> cell) {
        columns.add(new Column(key, heading, format));
        for (int n = 0; n < items.size(); n++) {
            rows.get(n).add(cell.apply(items.get(n)));
        }
        return this;
    }

    /** Adds a column that is only for scripts. */
    public Rows<T> hidden(String key, Function<T, ?> cell) {
        return column(key, "", "", cell);
    }

    /** Leaves the last column to scripts, unless it is to be shown. */
    public Rows<T> shownIf(boolean shown) {
        Column last = columns.remove(columns.size() - 1);
        columns.add(shown ? last : Column.hidden(last.key()));
        return this;
    }

    /** Returns a table with a row for each part of an item, which starts with that item's cells. */
    public <P> Rows<P> split(Function<T, List<P>> parts) {
        Rows<P> finer = new Rows<>(List.of());
        finer.columns.addAll(columns);
        for (int n = 0; n < items.size(); n++) {
            for (P part : parts.apply(items.get(n))) {
                finer.items.add(part);
                finer.rows.add(new ArrayList<>(rows.get(n)));
            }
        }
        return finer;
    }
}
