package lowcrest.recording.text;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lowcrest.io.Cell;
import lowcrest.io.Column;
import lowcrest.io.Row;
import lowcrest.io.TableReader;

/**
 * What an instrument wrote above its samples, as a key and a value on each line: Keysight's 89600, Tektronix's analysers and
 * oscilloscopes, or Rohde &amp; Schwarz's analysers. A figure that it does not state is NaN.
 *
 * @param inFirstRow whether they have no keys, and stand in the first row as rate and centre
 */
record InstrumentSettings(double rateHz, double centreHz, double scale, double samples, boolean inFirstRow) {
    /** Refuses a table that they say is not I and Q against time. */
    static InstrumentSettings of(TableReader table) {
        for (Row row : table.titles) {
            String setting = key(row) + "=" + row.cell(1).text().toLowerCase(Locale.ROOT);
            if (setting.matches("xdomain=1(\\.0*)?|(xunit|horizontalunits)=.?hz")) {
                throw table.refusal("is a spectrum, by " + row.place() + "; save I and Q against time");
            } else if (setting.matches("(yunit|verticalunits)=db.*|format=polar")) {
                throw table.refusal("holds magnitudes, by " + row.place() + "; save I and Q");
            } else if (setting.matches(".*=(xdelta|samplingfrequency)")) {
                throw table.refusal("has its columns in reverse, by " + row.place() + "; save it again");
            }
        }
        if (startsWithHertz(table)) {
            Row first = table.firstRows.get(0);
            if (table.columns.size() > 2 || first.cell(1).re() < 0) {
                throw table.refusal("has neither a sample nor a rate and a centre in " + first.place());
            }
            return new InstrumentSettings(first.cell(0).re(), first.cell(1).re(), 1, 0, /* inFirstRow= */ true);
        }
        double rateHz = number(table, "samplingfrequency|chclockhz");
        return new InstrumentSettings(
                rateHz > 0 ? rateHz : TimeAxis.roundest(1 / number(table, "xdelta|sampleinterval"), 0),
                number(table, "inputcenter|chcenterfrequencyhz" + (rateHz > 0 ? "|frequency" : "")),
                number(table, "yscale"),
                number(table, "numbersamples|chsamples"),
                /* inFirstRow= */ false);
    }

    /** Hertz dwarf any samples. An impulse is no such row: it is smaller, or has only zeros after it. */
    private static boolean startsWithHertz(TableReader table) {
        if (table.numeric.size() != 2 || !Column.pairs(table.columns).isEmpty()) {
            return false;
        }
        List<Cell> i = table.cells(table.numeric.get(0));
        List<Cell> q = table.cells(table.numeric.get(1));
        Stream<Cell> rest =
                Stream.concat(i.stream().skip(1), q.stream().skip(1)).filter(Cell::isReal);
        double peak = rest.mapToDouble(cell -> Math.abs(cell.re())).max().orElse(0);
        double sum = i.get(0).re() + q.get(0).re();
        return (peak > 0 || i.size() == 1) && i.get(0).re() > 100 * peak && sum >= 1e5 && sum < 1e15;
    }

    /** Channels that differ state nothing, and nor does a value with a unit of its own. */
    private static double number(TableReader table, String keys) {
        double[] values = table.titles.stream()
                .filter(row -> key(row).matches(keys) && !row.cell(2).text().matches("(?i).(hz|s|s/s|sps)"))
                .mapToDouble(row -> row.cell(1).re())
                .distinct()
                .toArray();
        return values.length == 1 && Double.isFinite(values[0]) ? values[0] : Double.NaN;
    }

    /** The letters of a row's first cell, without digits, so that every channel's setting has the same key. */
    private static String key(Row row) {
        return row.cell(0).text().toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }
}
