package lowcrest.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a channel's taps from a table: {@code re,im} on each line, one line for each chip of delay. Titles, a header, comments
 * and empty rows are passed over; cells may be quoted, and parted by commas, semicolons, tabs, bars or spaces. A header picks
 * the two columns out of several. Where the table could mean two things, it is refused.
 */
public final class TapTable {
    public static final int MAX_TAPS = 512;

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern NUMERIC = Pattern.compile(NUMBER + "|#.*|(?i)[+-]?(nan|inf|infinity)");
    /** A spreadsheet's #DIV/0! or #N/A is a broken cell, and must not hide its row. */
    private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A|NV|##).*");

    private static final Pattern REAL = Pattern.compile("(h|tap)?(re|real|i|inphase)(part|h)?");
    private static final Pattern IMAGINARY = Pattern.compile("(h|tap)?(im|imag|imaginary|q|quadrature)(part|h)?");
    private static final Pattern OTHER_QUANTITY =
            Pattern.compile("(delay|mag|abs|amplitude|phase|angle|power|gain|db).*");

    private final String name;
    private final String separator;
    private final double[] re = new double[MAX_TAPS];
    private final double[] im = new double[MAX_TAPS];
    private int taps;
    private int realColumn = 0;
    private int imaginaryColumn = 1;
    private int columns = 2;
    private String otherHeader = "";

    private TapTable(String name, String separator) {
        this.name = name;
        this.separator = separator;
    }

    /** Parses a table that messages will call {@code name}. */
    public static ChannelModel parse(String name, String text) {
        List<String> lines = text.lines()
                .map(line -> COMMENT.matcher(line).replaceFirst("").replace('−', '-'))
                .toList();
        TapTable table = new TapTable(name, separator(lines));
        for (int n = 0; n < lines.size(); n++) {
            table.read(n + 1, lines.get(n));
        }
        if (table.taps == 0) {
            throw new IllegalArgumentException(name + " holds no taps; write one re,im pair on each line");
        }
        try {
            return ChannelModel.ofTaps(Arrays.copyOf(table.re, table.taps), Arrays.copyOf(table.im, table.taps));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    /** Judged on the last line that has a digit, outside its quotes; a comma is a decimal point beside any other mark. */
    private static String separator(List<String> lines) {
        String last = lines.stream()
                .filter(line -> line.chars().anyMatch(Character::isDigit))
                .reduce("", (earlier, later) -> later);
        String bare = last.replaceAll("\"[^\"]*\"", "0").strip();
        return Stream.of(";", "\t", "|", ",").filter(bare::contains).findFirst().orElse(" ");
    }

    private void read(int lineNumber, String line) {
        List<String> cells = cells(line);
        if (cells.isEmpty()) {
            return;
        }
        boolean startsAsData = cells.stream()
                .allMatch(cell -> cell.isEmpty() || NUMERIC.matcher(cell).matches());
        if (!startsAsData && readHeader(cells)) {
            return;
        }
        boolean title = taps == 0
                && !NUMBER.matcher(cells.get(0)).lookingAt()
                && (cells.size() != columns
                        || !NUMBER.matcher(cells.get(columns - 1)).matches());
        if (title && !startsAsData) {
            otherHeader = cells.size() == 2
                            && cells.stream()
                                    .allMatch(cell ->
                                            OTHER_QUANTITY.matcher(word(cell)).matches())
                    ? line.strip()
                    : otherHeader;
            return;
        }
        String where = name + " line " + lineNumber;
        if (!otherHeader.isEmpty()) {
            throw new IllegalArgumentException(name + " has the columns '" + otherHeader
                    + "'; give each tap as re,im, one line for each chip of delay");
        }
        if (cells.size() > columns || cells.size() <= Math.max(realColumn, imaginaryColumn)) {
            throw new IllegalArgumentException(where + " has " + cells.size() + " cells where " + columns
                    + " are expected; write re,im with decimal points, or name the columns re and im in a header");
        }
        if (taps == MAX_TAPS) {
            throw new IllegalArgumentException(name + " has more than " + MAX_TAPS + " taps, the limit");
        }
        re[taps] = number(where, cells.get(realColumn));
        im[taps++] = number(where, cells.get(imaginaryColumn));
    }

    private boolean readHeader(List<String> cells) {
        int real = -1;
        int imaginary = -1;
        for (int n = 0; n < cells.size(); n++) {
            real = REAL.matcher(word(cells.get(n))).matches() ? n : real;
            imaginary = IMAGINARY.matcher(word(cells.get(n))).matches() ? n : imaginary;
        }
        if (real < 0 || imaginary < 0) {
            return false;
        }
        realColumn = real;
        imaginaryColumn = imaginary;
        columns = cells.size();
        otherHeader = "";
        return true;
    }

    /** Unquoted, with decimal commas made points, and with no empty cells at the end. */
    private List<String> cells(String line) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        String text = separator.equals(" ") ? line.strip().replaceAll("\\s+", " ") : line;
        for (int n = 0; n <= text.length(); n++) {
            if (n == text.length() || (!quoted && text.charAt(n) == separator.charAt(0))) {
                cells.add(cell.toString().strip().replace(',', '.'));
                cell.setLength(0);
            } else if (text.charAt(n) == '"') {
                quoted = !quoted;
            } else {
                cell.append(text.charAt(n));
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static String word(String cell) {
        return cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }

    private static double number(String where, String cell) {
        double value = NUMBER.matcher(cell).matches() ? Double.parseDouble(cell) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(
                    where + ": '" + cell.substring(0, Math.min(40, cell.length())) + "' is not a number");
        }
        return value;
    }
}
