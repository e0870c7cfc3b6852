package lowcrest.recording.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;
import lowcrest.recording.text.TextLayout.Form;
import lowcrest.recording.text.TextNumber.Kind;

/** Works out a table's layout from its first lines. Where they could mean two things, it asks for {@code --select}. */
final class TextSurvey {
    static final int MAX_COLUMNS = 1024;

    private static final int MAX_LINES = 1000;
    private static final int MAX_CHARACTERS = 1 << 16;
    /** Fewer rows could rise by chance. */
    private static final int ROWS_TO_SHOW_A_RISE = 8;

    private final Request request;
    private final List<String> lines = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();
    private final TextNumber number = new TextNumber();
    private boolean longRow;
    private TextHeader header = TextHeader.NONE;
    private int headerLine = -1;

    TextSurvey(Request request) {
        this.request = request;
    }

    TextLayout survey(Bytes bytes) throws IOException {
        TextLines reader = new TextLines(request, bytes, '\0');
        for (int characters = 0; lines.size() < MAX_LINES && characters < MAX_CHARACTERS && !longRow; ) {
            String line = reader.next();
            if (line == null) {
                break;
            }
            longRow = reader.isUnfinished();
            lines.add(line);
            characters += line.length();
        }
        char separator = TextCells.separator(lines);
        List<List<String>> all =
                lines.stream().map(line -> TextCells.split(line, separator)).toList();
        int width = usualWidth(all);
        int first = firstRow(all, separator, width);
        all.stream().skip(first).filter(this::hasNumber).forEach(rows::add);
        if (rows.isEmpty()) {
            throw request.refusal(
                    "has no rows of numbers near its start; write I,Q on each line, or give --format for raw samples");
        }
        List<String> repeated = headerLine < 0 ? List.of() : all.get(headerLine);
        width = Math.max(width, header.names().size());
        boolean complexRow = rows.size() == 1
                && width > 1
                && rows.get(0).stream().anyMatch(cell -> number.parse(cell) == Kind.COMPLEX);
        if (request.wantsInterleaved()
                || (complexRow && headerLine < 0 && request.select().isEmpty())) {
            Form form = request.wantsInterleaved() ? Form.INTERLEAVED : Form.COMPLEX_ROW;
            return new TextLayout(separator, first + 1L, form, Integer.MAX_VALUE, 0, 0, -1, repeated);
        } else if (longRow
                || (rows.size() <= 2
                        && width > 8
                        && headerLine < 0
                        && request.select().isEmpty())) {
            throw rows.size() == 1 && !longRow
                    ? request.singleRealChannel()
                    : request.refusal(
                            "has long rows; write a sample on each line, or if the values are I, Q, I, Q in turn, give --select "
                                    + Request.INTERLEAVED);
        }
        if (width > MAX_COLUMNS) {
            throw request.refusal("has over " + MAX_COLUMNS + " columns, the limit; write a sample on each line");
        }
        List<Integer> chosen = request.select().isEmpty() ? columns(width) : selected(width);
        int i = chosen.get(0);
        int q = chosen.get(chosen.size() - 1);
        for (int n = 0; n < first && headerLine < 0; n++) {
            if (kind(all.get(n), i) != Kind.OTHER || kind(all.get(n), q) != Kind.OTHER) {
                request.warn("has a number in line " + (n + 1) + ", which was taken for a title: "
                        + Request.quoted(lines.get(n)));
            }
        }
        int counter = i > 0 && q > 0 && isNumeric(0) && isRising(0) ? 0 : -1;
        return new TextLayout(
                separator, first + 1L, i == q ? Form.COMPLEX_COLUMN : Form.TWO_COLUMNS, width, i, q, counter, repeated);
    }

    private int usualWidth(List<List<String>> all) {
        Map<Integer, Long> counts = all.stream()
                .filter(this::hasNumber)
                .collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()));
        return counts.isEmpty()
                ? 0
                : Collections.max(
                                counts.entrySet(),
                                Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                        .getKey();
    }

    /** Finds the header too: the first line that names I and Q, or else the last one of the right width above the rows. */
    private int firstRow(List<List<String>> all, char separator, int width) {
        int first = 0;
        while (first < all.size() && !isRow(all.get(first), width)) {
            first++;
        }
        int leadingRows = 0;
        for (int n = 0; n < all.size() && leadingRows < ROWS_TO_SHOW_A_RISE; n++) {
            List<String> cells = all.get(n);
            // pandas numbers the columns that have no names.
            boolean numbered = n == first && (cells.equals(List.of("", "0", "1")) || cells.equals(List.of("", "0")));
            if (isRow(cells, width) && !numbered) {
                leadingRows += cells.size() == width ? 1 : 0;
                continue;
            }
            Optional<TextHeader> names =
                    hasNumber(cells) && !numbered ? Optional.empty() : TextHeader.parse(lines.get(n), separator, width);
            boolean namesPair = names.isPresent() && !names.get().pairs().isEmpty();
            if (names.isPresent()
                    && leadingRows == 0
                    && (namesPair || header.pairs().isEmpty())
                    && !isBelowHeader(all, n)) {
                header = names.get();
                headerLine = n;
                first = n + 1;
                while (first < all.size() && !isRow(all.get(first), width) && !hasNumber(all.get(first))) {
                    first++;
                }
            }
        }
        return first;
    }

    /** Whether a line with a number lies between the header and this line. */
    private boolean isBelowHeader(List<List<String>> all, int line) {
        return !header.pairs().isEmpty()
                && all.subList(headerLine + 1, line).stream().anyMatch(this::hasNumber);
    }

    /** A line that starts with a number is a row, however broken, so that no sample is taken for a title. */
    private boolean isRow(List<String> cells, int width) {
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        long numbers =
                filled.stream().filter(cell -> number.parse(cell) != Kind.OTHER).count();
        return (!filled.isEmpty()
                        && number.parse(filled.get(0)) != Kind.OTHER
                        && (numbers == filled.size() || cells.size() == width))
                || (cells.size() == width
                        && (numbers >= 2
                                || filled.stream().anyMatch(cell -> cell.matches("(?i)#.*|N/?A|null|\\([\\d.,]+\\)"))
                                || filled.stream().anyMatch(cell -> number.parse(cell) == Kind.COMPLEX)));
    }

    private List<Integer> columns(int width) {
        List<List<Integer>> pairs = header.pairs();
        if (pairs.size() == 1) {
            return pairs.get(0);
        }
        List<Integer> complex =
                IntStream.range(0, width).filter(this::isComplex).boxed().toList();
        if (complex.size() == 1) {
            return complex;
        }
        List<Integer> real = IntStream.range(0, width)
                .filter(column -> isNumeric(column) && !header.isCounter(column))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        while (real.size() > 1 && isRising(real.get(0)) && (real.size() > 2 || isEven(real.get(0)))) {
            real.remove(0);
        }
        if (real.stream().anyMatch(header::isOtherQuantity) && real.size() == 2) {
            throw request.refusal("has the columns " + Request.quoted(String.join(", ", header.names()))
                    + "; save I and Q, or if these are they, give --select " + real.get(0) + "," + real.get(1));
        } else if (complex.isEmpty() && real.size() == 2) {
            return real;
        } else if (complex.isEmpty() && real.size() == 1) {
            throw width == 1
                    ? request.singleRealChannel()
                    : request.refusal(
                            "holds a single real channel beside an index or a time, not I and Q; if it does hold both, give their columns, as in --select 0,1");
        }
        throw request.refusal("has " + width + " columns; choose I and Q by name or from 0, as in --select 1,2"
                + (complex.isEmpty()
                        ? ", and part cells by semicolons if the numbers have decimal commas"
                        : ", or one column of complex numbers"));
    }

    private List<Integer> selected(int width) {
        List<Integer> chosen = TextCells.split(request.select(), ',').stream()
                .map(header::find)
                .toList();
        boolean valid =
                chosen.size() == 1 || (chosen.size() == 2 && !chosen.get(0).equals(chosen.get(1)));
        if (!valid || chosen.stream().anyMatch(column -> column < 0 || column >= width)) {
            throw request.refusal("has no columns " + Request.quoted(request.select()) + "; it has " + width
                    + ", counted from 0"
                    + (header.names().isEmpty() ? "" : ": " + Request.quoted(String.join(", ", header.names()))));
        } else if (chosen.size() == 1 && !isComplex(chosen.get(0))) {
            throw request.refusal(
                    "has a single real channel in that column; give those of I and Q, as in --select 1,2");
        }
        return chosen;
    }

    private boolean hasNumber(List<String> cells) {
        return cells.stream().anyMatch(cell -> number.parse(cell) != Kind.OTHER);
    }

    private Kind kind(List<String> cells, int column) {
        return column < cells.size() ? number.parse(cells.get(column)) : Kind.OTHER;
    }

    private boolean isComplex(int column) {
        return rows.stream().anyMatch(row -> kind(row, column) == Kind.COMPLEX);
    }

    private boolean isNumeric(int column) {
        return 2 * values(column).length >= rows.size();
    }

    private double[] values(int column) {
        return rows.stream()
                .filter(row -> kind(row, column) == Kind.REAL)
                .mapToDouble(row -> {
                    kind(row, column);
                    return number.re;
                })
                .toArray();
    }

    /** As an index or a time does. */
    private boolean isRising(int column) {
        double[] values = values(column);
        return values.length > 1
                && IntStream.range(1, values.length)
                        .allMatch(n -> values.length < ROWS_TO_SHOW_A_RISE
                                ? values[n] == values[n - 1] + 1
                                : values[n] > values[n - 1]);
    }

    /** Whether it rises in equal steps, as no stretch of a real signal does for long. */
    private boolean isEven(int column) {
        double[] values = values(column);
        double step = (values[values.length - 1] - values[0]) / (values.length - 1);
        return values.length >= ROWS_TO_SHOW_A_RISE
                && IntStream.range(1, values.length)
                        .allMatch(n -> Math.abs(values[n] - values[n - 1] - step) < 0.01 * step);
    }
}
