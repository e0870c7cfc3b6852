package lowcrest.channel;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.io.Column;
import lowcrest.io.Column.Quantity;
import lowcrest.io.Row;
import lowcrest.io.TableReader;

/**
 * A channel from a table: taps one chip apart, as {@code re,im} or as real ones beside an index; or a power-delay profile, whose
 * header gives the units. Where the table could mean two things, it is refused.
 */
public final class TapTable {
    public static final int MAX_TAPS = 512;

    private static final String FORMS = "; give a tap on each line as re,im, one chip apart,"
            + " or a path on each under the header 'delay (ns),power (dB)'";

    private final TableReader table;
    private final List<Row> rows = new ArrayList<>();

    private TapTable(TableReader table) throws IOException {
        this.table = table;
        if (table.firstRows().isEmpty()) {
            throw table.refusal("holds no taps" + FORMS);
        }
        table.doubtfulTitle().ifPresent(rows::add);
        for (Row row = table.next(); row != null; row = table.next()) {
            if (rows.size() == MAX_TAPS) {
                throw table.refusal("has more than " + MAX_TAPS + " taps, the limit");
            }
            rows.add(row);
        }
    }

    /** Reads a table that messages will call {@code name}. */
    public static ChannelModel read(String name, byte[] bytes) throws IOException {
        return new TapTable(new TableReader(name, new ByteArrayInputStream(bytes))).model();
    }

    private ChannelModel model() {
        List<Column> all = table.columns();
        List<List<Column>> pairs = Column.pairs(all);
        List<Column> gains = pairs.size() == 1
                ? pairs.get(0)
                : all.stream().filter(column -> table.isNumeric(column) && !column.isCounter()).toList();
        List<Column> counters = all.stream()
                .filter(column -> table.isNumeric(column) && column.isCounter() && !gains.contains(column))
                .toList();
        List<Column> delays = counters.stream().filter(column -> column.is(Quantity.TIME)).toList();
        if (gains.size() == 1 && delays.size() == 1 && isPowerDb(gains.get(0)) && delays.get(0).unitNs() > 0) {
            return profile(delays.get(0), gains.get(0));
        }
        boolean real = gains.size() == 1 && delays.isEmpty() && !counters.isEmpty();
        if (!(pairs.size() == 1 || real || (gains.size() == 2 && all.size() == 2))
                || gains.stream().anyMatch(column -> pairs.isEmpty() ? column.isOtherQuantity() : isPowerDb(column))
                || all.stream().anyMatch(column -> column.is(Quantity.FREQUENCY))) {
            throw table.refusal((table.hasHeader()
                            ? "has the columns " + Column.listed(all)
                            : "has " + all.size() + " cells on a line, and no header")
                    + FORMS);
        }
        counters.forEach(this::requireChipApart);
        double[] re = values(gains.get(0));
        double[] im = real ? new double[re.length] : values(gains.get(1));
        if (pairs.isEmpty() && !real && looksLikeDelays(re, im)) {
            throw table.refusal("starts with a column that rises like an index or a delay; name the columns"
                    + " 're,im', 'tap,h' or 'delay (ns),power (dB)' in a header");
        } else if (IntStream.range(0, re.length).allMatch(n -> re[n] == 0 && im[n] == 0)) {
            throw table.refusal("needs taps that are not all zero");
        }
        return ChannelModel.ofTaps(re, im);
    }

    private ChannelModel profile(Column delay, Column power) {
        double[] delaysNs = Arrays.stream(values(delay)).map(value -> value * delay.unitNs()).toArray();
        double[] powersDb = values(power);
        if (!IntStream.range(0, rows.size()).allMatch(n -> delaysNs[n] >= 0 && delaysNs[n] <= 1e9 && Math.abs(powersDb[n]) <= 300)) {
            throw table.refusal("needs delays from 0 to 1 s, and powers within 300 dB of 0");
        }
        return ChannelModel.fading(delaysNs, powersDb);
    }

    /** A loss has the other sign. */
    private static boolean isPowerDb(Column column) {
        return column.is(Quantity.DECIBELS) && !column.label().matches("(?i).*(loss|att).*");
    }

    /** Where taps are left out between the lines, those lines are not one chip apart. */
    private void requireChipApart(Column counter) {
        double[] values = values(counter);
        for (int n = 1; n < values.length; n++) {
            double step = counter.is(Quantity.TIME) ? values[1] - values[0] : 1;
            if (!(Math.abs(values[n] - values[n - 1] - step) < 0.05 * step)) {
                throw table.refusal("skips a tap or is out of order in " + rows.get(n).place() + FORMS);
            }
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

    private double[] values(Column column) {
        for (Row row : rows) {
            if (!(Math.abs(row.real(column.index())) < 1e100) || row.cells().size() > table.columns().size()) {
                throw table.refusal("has no tap in " + row.place() + "; mend or remove that line");
            }
        }
        return rows.stream().mapToDouble(row -> row.real(column.index())).toArray();
    }
}
