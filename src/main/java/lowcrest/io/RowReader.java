package lowcrest.io;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import lowcrest.fault.BadInput;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.UnsynchronizedBufferedReader;
import org.jspecify.annotations.Nullable;

/** Streams a table's lines as cells, in bounded memory. A very long line comes in pieces, cut between cells. */
final class RowReader {
    static final int MAX_LINE = 1 << 13;
    /** The characters from which a table's layout is learnt. */
    static final int HEAD = 1 << 16;

    private static final int LINES_SCORED = 200;
    private static final CsvFactory CSV = new CsvFactory().enable(CsvParser.Feature.TRIM_SPACES);
    /** A spreadsheet's #DIV/0! or #N/A is a broken cell, and must not hide its row as a comment would. */
    private static final Pattern COMMENT =
            Pattern.compile("(?s)^(?:%|((?:[^\"#]|\"[^\"]*+\"|#(?:[A-Z/0]++[!?]|N/A|NV|##))*+)#).*");

    private static final Pattern BLANKS = Pattern.compile("\\h++");
    /** Blanks that part no cells, as in {@code 1 + 2i} and {@code Time (s)}. */
    private static final Pattern INNER = Pattern.compile(" ([+-]) (?=[\\d.])|(?<=[a-zA-Z]) (?=[(\\[])|(?<=[(\\[]) ");

    final String name;
    char separator;
    long characters;
    private final UnsynchronizedBufferedReader text;
    private long line = 1;

    /** Takes the separator that gives the most numbers and the fewest fragments of numbers, at the end of the head. */
    RowReader(String name, InputStream bytes) throws IOException {
        this.name = name;
        text = new UnsynchronizedBufferedReader(Text.reader(bytes), 2 * HEAD);
        text.mark(2 * HEAD);
        char[] head = new char[HEAD];
        List<String> lines = List.of(new String(head, 0, IOUtils.read(text, head)).split("\\R\\s*+", -1));
        text.reset();
        double best = Double.NEGATIVE_INFINITY;
        for (char candidate : ";\t|, ".toCharArray()) {
            double score = 0;
            for (String each : lines.subList(Math.max(0, lines.size() - LINES_SCORED), lines.size())) {
                for (Cell cell : split(each, candidate)) {
                    score += cell.isNumber() ? 1 : cell.text().matches("[-+.,\\d].*") ? -1.01 : 0;
                }
            }
            separator = score > best ? candidate : separator;
            best = Math.max(score, best);
        }
    }

    @Nullable
    Row next() throws IOException {
        StringBuilder row = new StringBuilder(64);
        int c = text.read();
        for (; c >= 0 && c != '\n' && c != '\r' && !(c == separator && isFull(row)); c = text.read()) {
            if (row.append((char) c).length() > 2 * MAX_LINE) {
                throw new BadInput(name + " has a cell of thousands of characters on line " + line);
            }
        }
        if (c == '\r' && text.peek() == '\n') {
            text.read();
        } else if (c < 0 && row.isEmpty()) {
            return null;
        }
        characters += row.length() + 1;
        String whole = row.toString().replace("\uFEFF", ""); // Files that were joined have a mark each.
        return new Row(c == separator ? line : line++, whole, split(whole, separator), c == separator);
    }

    /** A space may also stand inside a complex number, which is whole only after its i, j or bracket. */
    private boolean isFull(StringBuilder row) {
        boolean whole = row.length() >= MAX_LINE && "ijIJ)".indexOf(row.charAt(row.length() - 1)) >= 0;
        return whole || row.length() >= MAX_LINE + (separator == ' ' ? 200 : 0);
    }

    /** A space as the separator stands for any run of blanks. A line whose quotes are amiss, as a title's may be, is one cell. */
    static List<Cell> split(String line, char separator) throws IOException {
        String bare = line.contains("#") || line.startsWith("%")
                ? COMMENT.matcher(line).replaceFirst("$1")
                : line;
        if (separator == ' ') {
            bare = INNER.matcher(BLANKS.matcher(bare).replaceAll(" ").trim()).replaceAll("$1");
        }
        List<Cell> cells = new ArrayList<>();
        int filled = 0;
        try (JsonParser parser = CSV.createParser(bare)) {
            parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
            for (parser.nextToken(); parser.nextToken() == JsonToken.VALUE_STRING; ) {
                cells.add(Cell.of(parser.getText().trim()));
                filled = cells.get(cells.size() - 1).text().isEmpty() ? filled : cells.size();
            }
        } catch (JsonProcessingException e) {
            return List.of(Cell.of(line));
        }
        return cells.subList(0, filled);
    }
}
