package lowcrest.recording.text;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.SampleSource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Request;
import lowcrest.recording.text.TextLayout.Form;
import lowcrest.recording.text.TextNumber.Kind;

/**
 * Reads samples from CSV and other text. Lines that hold no sample are passed over with a warning at the end of the file,
 * where they are a footer or a row that was cut off; among the samples they are refused.
 */
final class TextSource implements SampleSource {
    private static final Pattern SMALL = Pattern.compile("[+-]?\\d{1,3}");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final Request request;
    private final TextLayout layout;
    private final TextLines lines;
    private final TextNumber number = new TextNumber();
    private List<String> cells = List.of();
    private int nextCell;
    private String line = "";
    private long rowLine;
    private String stray = "";
    private int strayRows;
    /** The first number such as 1,234, until another shows that it is a fraction. */
    private String grouped = "";

    private boolean hasFractions;
    private double re;
    private double im;

    private TextSource(Request request, Bytes bytes, TextLayout layout) throws IOException {
        this.request = request;
        this.layout = layout;
        lines = new TextLines(request, bytes, layout.separator());
    }

    static Contents read(Request request, Bytes bytes) throws IOException {
        TextLayout layout = new TextSurvey(request).survey(bytes);
        return Contents.bare(
                new Contents.Signal(Datatype.CF32, OptionalLong.empty(), () -> new TextSource(request, bytes, layout)));
    }

    @Override
    public int read(Samples out, int at, int count) throws IOException {
        int done = 0;
        for (; done < count && nextSample(); done++) {
            out.re[at + done] = (float) re;
            out.im[at + done] = (float) im;
            if (!Float.isFinite(out.re[at + done]) || !Float.isFinite(out.im[at + done])) {
                request.warn("holds values that are not finite, such as NaN");
            }
        }
        if (done < count && !hasFractions && !grouped.isEmpty()) {
            throw request.refusal(
                    "has numbers such as " + grouped
                            + ", which may be thousands or fractions; save it without grouping digits, or with a fourth decimal");
        }
        if (done < count && !stray.isEmpty()) {
            request.warn("ends with text that is no sample, and was read as far as that: " + stray);
        }
        return done;
    }

    private boolean nextSample() throws IOException {
        if (layout.form().hasLongRows()) {
            return nextFromCells();
        }
        while (nextRow()) {
            if (takeRow()) {
                refuseStray();
                return true;
            }
            noteStray(line);
        }
        return false;
    }

    private boolean takeRow() {
        if (cells.size() > layout.width()
                || cells.size() <= Math.max(layout.i(), layout.q())
                || (layout.counter() >= 0 && number.parse(cells.get(layout.counter())) != Kind.REAL)) {
            return false;
        }
        Kind first = parse(cells.get(layout.i()));
        re = number.re;
        im = number.im;
        if (layout.form() == Form.COMPLEX_COLUMN) {
            return first != Kind.OTHER;
        }
        Kind second = parse(cells.get(layout.q()));
        im = number.re;
        return first == Kind.REAL && second == Kind.REAL;
    }

    private boolean nextFromCells() throws IOException {
        if (!nextNumber()) {
            return false;
        }
        re = number.re;
        im = number.im;
        if (layout.form() == Form.INTERLEAVED) {
            if (!nextNumber()) {
                request.warnOfSplitSample();
                return false;
            }
            im = number.re;
        } else if (rowLine > layout.firstLine()) {
            throw request.refusal("has several long rows of complex numbers; save one signal");
        }
        return true;
    }

    private boolean nextNumber() throws IOException {
        while (nextCell < cells.size() || nextRow()) {
            String cell = cells.get(nextCell++);
            Kind kind = parse(cell);
            if (kind == Kind.REAL || (kind == Kind.COMPLEX && layout.form() == Form.COMPLEX_ROW)) {
                refuseStray();
                return true;
            }
            noteStray(cell);
        }
        return false;
    }

    private boolean nextRow() throws IOException {
        for (String next = lines.next(); next != null; next = lines.next()) {
            if (lines.isUnfinished() && !layout.form().hasLongRows()) {
                throw request.refusal("has over " + TextLines.PIECE + " characters in line " + lines.number()
                        + ", the limit; mend or remove that line");
            } else if (lines.number() >= layout.firstLine()) {
                List<String> found = TextCells.split(next, layout.separator());
                if (!found.isEmpty() && !found.equals(layout.header())) {
                    line = next;
                    rowLine = lines.number();
                    cells = found;
                    nextCell = 0;
                    return true;
                }
            }
        }
        return false;
    }

    /** 1,234 among whole numbers below a thousand may be no fraction. Beside semicolons the same goes for 1.234. */
    private Kind parse(String cell) {
        Kind kind = number.parse(cell);
        if (!hasFractions && kind != Kind.OTHER && !SMALL.matcher(cell).matches()) {
            hasFractions = !GROUPED.matcher(cell).matches() || (cell.contains(".") && layout.separator() != ';');
            grouped = grouped.isEmpty() ? cell : grouped;
        }
        return kind;
    }

    /** A footer is short; a longer run of other lines means that the layout has changed. */
    private void noteStray(String text) {
        if (stray.isEmpty()) {
            stray = "line " + rowLine + ", " + Request.quoted(text.strip());
        }
        if (++strayRows > 20) {
            refuseStray();
        }
    }

    private void refuseStray() {
        if (!stray.isEmpty()) {
            throw request.refusal("has no sample in " + stray + "; mend or remove that line");
        }
    }
}
