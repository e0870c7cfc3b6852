package lowcrest.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A report for a terminal. */
public final class TextReport {
    private static final int PAGE_WIDTH = 120;
    private static final int LEAST_WRAPPED_WIDTH = 18;

    private TextReport() {}

    public static String render(Report report) {
        StringBuilder text = new StringBuilder(printable(report.headline)).append('\n');
        int labelWidth =
                report.lines.keySet().stream().mapToInt(String::length).max().orElse(0);
        report.lines.forEach((label, value) ->
                text.append("  " + label + " ".repeat(labelWidth - label.length() + 2) + printable(value) + "\n"));
        for (Table table : Stream.concat(report.tables.stream(), report.terminalTables.stream())
                .toList()) {
            text.append('\n');
            render(table, text);
        }
        return text.toString();
    }

    /** One line, with no control characters for a terminal to obey. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}+", " ");
    }

    private static void render(Table table, StringBuilder text) {
        List<List<String>> lines = table.formatted();
        int[] widths = longest(lines, Stream::of);
        int[] longestWords = longest(lines, cell -> Stream.of(cell.split(" ", -1)));
        foldHeadings(lines, widths, longestWords);
        narrowToFit(table, widths, longestWords);
        boolean wraps = lines.stream()
                .skip(1)
                .anyMatch(line -> IntStream.range(0, widths.length)
                        .anyMatch(n -> line.get(n).length() > widths[n]));
        for (List<String> line : lines) {
            List<List<String>> cells = IntStream.range(0, widths.length)
                    .mapToObj(n -> wrap(printable(line.get(n)), widths[n]))
                    .toList();
            int height = cells.stream().mapToInt(List::size).max().orElse(0);
            for (int part = 0; part < height + (wraps ? 1 : 0); part++) {
                StringBuilder row = new StringBuilder();
                for (int column = 0; column < widths.length; column++) {
                    String cell =
                            part < cells.get(column).size() ? cells.get(column).get(part) : "";
                    String padding = " ".repeat(Math.max(0, widths[column] - cell.length()));
                    row.append("  ").append(table.isText(column) ? cell + padding : padding + cell);
                }
                text.append(row.toString().stripTrailing()).append('\n');
            }
        }
    }

    /** Returns, for each column, the length of the longest piece that its cells are cut into. */
    private static int[] longest(List<List<String>> lines, Function<String, Stream<String>> pieces) {
        int[] longest = new int[lines.get(0).size()];
        for (List<String> line : lines) {
            Arrays.setAll(
                    longest,
                    n -> pieces.apply(line.get(n)).mapToInt(String::length).reduce(longest[n], Math::max));
        }
        return longest;
    }

    /** If the table is too wide, no column stays wider than its cells for the sake of a heading that can be broken. */
    private static void foldHeadings(List<List<String>> lines, int[] widths, int[] longestWords) {
        if (isTooWide(widths) && lines.size() > 1) {
            int[] cells = longest(lines.subList(1, lines.size()), Stream::of);
            Arrays.setAll(widths, n -> Math.max(cells[n], longestWords[n]));
        }
    }

    private static boolean isTooWide(int[] widths) {
        return Arrays.stream(widths).sum() + 2 * widths.length > PAGE_WIDTH;
    }

    /** Takes from the widest column of text while the table is too wide. */
    private static void narrowToFit(Table table, int[] widths, int[] longestWords) {
        while (isTooWide(widths)) {
            Optional<Integer> widest = IntStream.range(0, widths.length)
                    .filter(column -> table.isText(column)
                            && widths[column] > Math.max(LEAST_WRAPPED_WIDTH, longestWords[column]))
                    .boxed()
                    .max(Comparator.comparingInt(column -> widths[column]));
            if (widest.isEmpty()) {
                return;
            }
            widths[widest.get()]--;
        }
    }

    /** Breaks at spaces only. */
    private static List<String> wrap(String cell, int width) {
        List<String> parts = new ArrayList<>();
        for (String word : cell.split(" ", -1)) {
            int last = parts.size() - 1;
            if (last >= 0 && parts.get(last).length() + 1 + word.length() <= width) {
                parts.set(last, parts.get(last) + " " + word);
            } else {
                parts.add(word);
            }
        }
        return parts;
    }
}
