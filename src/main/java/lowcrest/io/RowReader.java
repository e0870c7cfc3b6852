package lowcrest.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.SequenceReader;
import org.apache.commons.io.input.UnsynchronizedBufferedReader;
import org.jspecify.annotations.Nullable;

/** Streams a table's lines in bounded memory. A very long line comes in pieces, cut between cells. */
final class RowReader {
    static final List<Character> SEPARATORS = List.of(';', '\t', '|', ',', ' ');
    static final int MAX_LINE = 1 << 13;

    /** The characters from which a table's layout is learnt. */
    private static final int HEAD = 1 << 16;

    private static final int LINES_SCORED = 200;

    final char separator;
    private final String name;
    private final UnsynchronizedBufferedReader text;
    private long line = 1;
    private long characters;

    RowReader(String name, InputStream bytes) throws IOException {
        this.name = name;
        Reader rest = Text.reader(bytes);
        char[] buffer = new char[HEAD];
        String head = new String(buffer, 0, IOUtils.read(rest, buffer));
        if (head.chars().limit(2).anyMatch(c -> c == 0)) {
            throw new IllegalArgumentException(
                    name + " is not text, or is UTF-16 with no byte-order mark; save it as UTF-8");
        }
        List<String> lines = head.lines().filter(each -> !each.isBlank()).toList();
        separator = separator(lines.subList(Math.max(0, lines.size() - LINES_SCORED), lines.size()));
        text = new UnsynchronizedBufferedReader(new SequenceReader(new StringReader(head), rest));
    }

    /** The one that gives the most numbers and the fewest fragments of numbers. */
    private static char separator(List<String> lines) throws IOException {
        char best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (char separator : SEPARATORS) {
            double score = 0;
            for (String line : lines) {
                for (String cell : Row.of(0, line, separator, /* isCut= */ false).cells()) {
                    boolean fragment = !cell.isEmpty() && "+-.,0123456789".indexOf(cell.charAt(0)) >= 0;
                    score += Numeral.of(cell) != null ? 1 : fragment ? -1.01 : 0;
                }
            }
            best = score > bestScore ? separator : best;
            bestScore = Math.max(score, bestScore);
        }
        return best;
    }

    boolean isInHead() {
        return characters < HEAD;
    }

    @Nullable
    Row next() throws IOException {
        StringBuilder row = new StringBuilder(64);
        int c = text.read();
        for (; c >= 0 && c != '\n' && c != '\r' && !isCut(row, c); c = text.read()) {
            if (row.append((char) c).length() > 2 * MAX_LINE) {
                throw new IllegalArgumentException(
                        name + " has a cell of thousands of characters on line " + line + "; is it text?");
            }
        }
        if (c == '\r' && text.peek() == '\n') {
            text.read();
        } else if (c < 0 && row.isEmpty()) {
            return null;
        }
        characters += row.length() + 1;
        boolean isCut = c == separator;
        // Files that were joined have a byte-order mark each.
        return Row.of(isCut ? line : line++, row.toString().replace("\uFEFF", ""), separator, isCut);
    }

    /** A space may also stand inside a complex number, which is whole only after its i, j or bracket. */
    private boolean isCut(StringBuilder row, int c) {
        return row.length() >= MAX_LINE
                && c == separator
                && (c != ' ' || row.length() >= MAX_LINE + 200 || "ijIJ)".indexOf(row.charAt(row.length() - 1)) >= 0);
    }
}
