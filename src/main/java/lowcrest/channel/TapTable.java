package lowcrest.channel;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.io.Column;
import lowcrest.io.Row;
import lowcrest.io.TableReader;

/** A channel from a table: taps one chip apart, complex or real, or a power-delay profile. One that is unclear is refused. */
public final class TapTable {
    public static final int MAX_TAPS = 512;

    private static final String FORMS =
            "; write a tap for each chip under the header 're,im' or 'tap,h', or paths under 'delay (ns),power (dB)'";

    private final TableReader table;
    private final List<Row> rows = new ArrayList<>();

    private TapTable(TableReader table) throws IOException {
        this.table = table;
        table.doubtfulTitle().ifPresent(rows::add);
        for (Row row = table.next(/* mayBeLong= */ false); row != null; row = table.next(/* mayBeLong= */ false)) {
            rows.add(row);
            require(rows.size() <= MAX_TAPS, "has more than " + MAX_TAPS + " taps, the limit");
        }
        require(!table.firstRows.isEmpty(), "holds no taps" + FORMS);
    }

    /** Reads a table that messages will call {@code name}. */
    public static ChannelModel read(String name, byte[] bytes) throws IOException {
        return new TapTable(new TableReader(name, new ByteArrayInputStream(bytes))).model();
    }

    private ChannelModel model() {
        List<List<Column>> pairs = Column.pairs(table.columns);
        List<Column> counters = table.numeric.stream()
                .filter(c -> c.is(Column.INDEX) || c.isTime())
                .toList();
        List<Column> delays = counters.stream().filter(Column::isTime).toList();
        List<Column> gains = new ArrayList<>(pairs.size() == 1 ? pairs.get(0) : table.numeric);
        gains.removeIf(c -> pairs.isEmpty() && counters.contains(c));
        boolean real = gains.size() == 1 && !counters.isEmpty();
        if (real && delays.size() == 1 && delays.get(0).unitNs() > 0 && isPowerDb(gains.get(0))) {
            double[] delaysNs = values(delays.get(0), delays.get(0).unitNs(), 0, 1e9);
            return ChannelModel.fading(delaysNs, values(gains.get(0), 1, -999, 999));
        }
        boolean clear = pairs.size() == 1 || (real ? delays.isEmpty() : gains.size() == 2 && table.columns.size() == 2);
        boolean other = gains.stream().anyMatch(c -> c.is(Column.DECIBELS) || (pairs.isEmpty() && c.is(Column.POLAR)));
        require(
                clear && !other && table.numeric.stream().noneMatch(c -> c.is(Column.FREQUENCY)),
                (table.hasHeader()
                                ? "has the columns " + table.columns
                                : "has " + table.columns.size() + " cells a line")
                        + FORMS);
        counters.stream().filter(c -> !gains.contains(c)).forEach(this::requireChipApart);
        double[] re = values(gains.get(0), 1, -1e100, 1e100);
        double[] im = real ? new double[re.length] : values(gains.get(1), 1, -1e100, 1e100);
        require(
                !pairs.isEmpty() || !looksLikeDelays(re, im),
                "has a column that rises like an index or a delay" + FORMS);
        require(IntStream.range(0, re.length).anyMatch(n -> re[n] != 0 || im[n] != 0), "needs taps, not all zero");
        return ChannelModel.ofTaps(re, im);
    }

    /** A loss has the other sign. */
    private static boolean isPowerDb(Column column) {
        return column.is(Column.DECIBELS) && !column.toString().matches("(?i).*(loss|att).*");
    }

    private void requireChipApart(Column counter) {
        double[] at = values(counter, 1, -1e100, 1e100);
        for (int n = 1; n < at.length; n++) {
            double steps = (at[n] - at[n - 1]) / (counter.isTime() ? at[1] - at[0] : 1);
            require(
                    Math.abs(steps - 1) < 0.05,
                    "is not evenly spaced at " + rows.get(n).place() + FORMS);
        }
    }

    /** Rising from 0 or 1, to 2 or more or beside no positive value. */
    private static boolean looksLikeDelays(double[] first, double[] second) {
        return first.length > 2
                && (first[0] == 0 || first[0] == 1)
                && IntStream.range(1, first.length).allMatch(n -> first[n] > first[n - 1])
                && Arrays.stream(second).anyMatch(value -> value != 0)
                && (first[first.length - 1] >= 2 || Arrays.stream(second).allMatch(value -> value <= 0));
    }

    private double[] values(Column column, double unit, double least, double most) {
        double[] values = new double[rows.size()];
        for (int n = 0; n < values.length; n++) {
            Row row = rows.get(n);
            values[n] = unit * row.cell(column.index()).re();
            boolean whole = row.cell(column.index()).isReal() && row.cells().size() <= table.columns.size();
            require(whole && values[n] >= least && values[n] <= most, "has no tap in " + row.place() + "; mend it");
        }
        return values;
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw table.refusal(otherwise);
        }
    }
}
