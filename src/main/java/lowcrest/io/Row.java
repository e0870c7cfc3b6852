package lowcrest.io;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a table. Its cells leave out a comment, and empty ones at the end.
 *
 * @param line counted from 1
 * @param isCut whether it is a piece of a long line, with more to come
 */
public record Row(long line, String text, List<String> cells, boolean isCut) {
    /** A spreadsheet's #DIV/0! or #N/A is a broken cell, and must not hide its row as a comment would. */
    private static final Pattern COMMENT =
            Pattern.compile("^(?:%|((?:[^\"#]|\"[^\"]*+\"|#(?:[A-Z/0]++[!?]|N/A|NV|##))*+)#).*", Pattern.DOTALL);

    private static final Pattern BROKEN = Pattern.compile("(?i)#.*|N/?A|null|\\([\\d.,]+\\)");
    /** Blanks that part no cells, as in {@code 1 + 2i} and {@code Time (s)}. */
    private static final Pattern INNER_BLANKS = Pattern.compile(" ([+-]) (?=[\\d.])|(?<=[a-zA-Z]) (?=[(\\[])|(?<=[(\\[]) ");

    private static final Pattern BLANKS = Pattern.compile("\\h++");

    /** A space as the separator stands for any run of blanks. */
    static Row of(long line, String text, char separator, boolean isCut) throws IOException {
        String bare = text.contains("#") || text.startsWith("%") ? COMMENT.matcher(text).replaceFirst("$1") : text;
        if (separator == ' ') {
            bare = INNER_BLANKS.matcher(BLANKS.matcher(bare).replaceAll(" ").trim()).replaceAll("$1");
        }
        List<String> cells = Csv.cells(bare, separator);
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return new Row(line, text, cells, isCut);
    }

    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    public @Nullable Numeral number(int column) {
        return Numeral.of(cell(column));
    }

    /** NaN unless the cell holds a real number. */
    public double real(int column) {
        Numeral number = number(column);
        return number == null || number.isComplex() ? Double.NaN : number.re();
    }

    /** For a message: its line and its text. */
    public String place() {
        return "line " + line + ", " + Text.quoted(text.strip());
    }

    /** Whether a cell holds a number, or a spreadsheet's word for a missing one. */
    boolean hasValue() {
        return cells.stream().anyMatch(Row::isValue);
    }

    boolean startsWithValue() {
        return cells.stream().filter(cell -> !cell.isEmpty()).limit(1).anyMatch(Row::isValue);
    }

    private static boolean isValue(String cell) {
        return Numeral.of(cell) != null || BROKEN.matcher(cell).matches();
    }
}
