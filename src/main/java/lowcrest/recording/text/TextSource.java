package lowcrest.recording.text;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import lowcrest.dsp.Samples;
import lowcrest.io.Cell;
import lowcrest.io.Row;
import lowcrest.io.TableReader;
import lowcrest.recording.SampleSource;
import lowcrest.recording.format.Request;

/**
 * One pass over a table's samples. Lines that hold none are passed over with a warning at the end of the file, where they are a
 * footer or a row that was cut off; among the samples they are refused.
 */
final class TextSource implements SampleSource {
    private static final int MAX_FOOTER_LINES = 20;
    private static final Pattern SMALL = Pattern.compile("[+-]?\\d{1,3}");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final Request request;
    private final TableReader table;
    private final TextLayout layout;
    private final TimeAxis times;
    private final double promised;
    /** I and Q in turn. */
    private final Deque<Double> values = new ArrayDeque<>();

    private long samples;
    private String stray = "";
    private int strayRows;
    /** The first number such as 1,234, until another shows that it is a fraction. */
    private String grouped = "";

    private boolean hasFractions;

    /** @param promised the number of samples that the header states, or NaN */
    TextSource(Request request, TableReader table, TextLayout layout, double promised) {
        this.request = request;
        this.table = table;
        this.layout = layout;
        this.promised = promised;
        times = new TimeAxis(table, layout.counter);
    }

    @Override
    public int read(Samples out, int at, int count) throws IOException {
        for (int n = at; n < at + count; n++, samples++) {
            while (values.size() < 2) {
                Row row = table.next(layout.chosen.isEmpty());
                if (row == null) {
                    finish();
                    return n - at;
                }
                take(row);
            }
            out.re[n] = values.remove().floatValue();
            out.im[n] = values.remove().floatValue();
            if (!Float.isFinite(out.re[n]) || !Float.isFinite(out.im[n])) {
                request.warn("holds values that are not finite, such as NaN");
            }
        }
        return count;
    }

    private void take(Row row) {
        boolean every = layout.chosen.isEmpty();
        boolean complex = layout.chosen.size() < 2 && !request.wantsInterleaved();
        int before = values.size();
        Optional<Cell> time = layout.counter.map(column -> row.cell(column.index()));
        boolean timed = time.isEmpty() || Double.isFinite(time.get().re()); // A row of totals is not.
        boolean sound = every || (timed && row.cells().size() <= table.columns.size());
        for (int n = 0; sound && n < (every ? row.cells() : layout.chosen).size(); n++) {
            Cell cell = row.cell(every ? n : layout.chosen.get(n).index());
            sound = complex ? cell.isNumber() : cell.isReal();
            if (sound) {
                noteGrouping(cell.text(), row);
                values.addAll(complex ? List.of(cell.re(), cell.im()) : List.of(cell.re()));
            }
        }
        while (!sound && !every && values.size() > before) {
            values.removeLast();
        }
        if (!stray.isEmpty() && (values.size() > before || ++strayRows >= MAX_FOOTER_LINES)) {
            throw request.refusal("has no sample in " + stray + "; mend or remove that line");
        } else if (!sound) {
            stray = stray.isEmpty() ? row.place() : stray;
        } else if (every && complex && row.line() > table.firstRows.get(0).line()) {
            throw request.refusal("has several long rows of complex numbers; save one signal");
        } else if (time.isPresent()) {
            times.follow(time.get(), samples, request);
        }
    }

    /** 1,234 among whole numbers below a thousand may be no fraction. Beside semicolons the same goes for 1.234. */
    private void noteGrouping(String cell, Row row) {
        if (!hasFractions && !SMALL.matcher(cell).matches()) {
            hasFractions = !GROUPED.matcher(cell).matches()
                    || (cell.contains(".") && !row.text().contains(";"));
            grouped = grouped.isEmpty() ? cell : grouped;
        }
    }

    private void finish() {
        if (!hasFractions && !grouped.isEmpty()) {
            throw request.refusal(
                    "has numbers such as " + grouped
                            + ", which may be thousands or fractions; save it without grouping digits, or with a fourth decimal");
        } else if (!stray.isEmpty()) {
            request.warn("ends with text that is no sample, and was read as far as that: " + stray);
        } else if (!values.isEmpty()) {
            request.warnOfSplitSample();
        } else if (samples < promised) {
            request.warnOfMissingEnd();
        }
    }
}
