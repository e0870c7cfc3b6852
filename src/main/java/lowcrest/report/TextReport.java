package lowcrest.report;

import java.util.Arrays;
import java.util.List;

/** A report for a terminal. */
public final class TextReport {
    private TextReport() {}

    public static String render(Report report) {
        StringBuilder text = new StringBuilder(printable(report.headline)).append('\n');
        int labelWidth =
                report.lines.keySet().stream().mapToInt(String::length).max().orElse(0);
        report.lines.forEach((label, value) -> text.append("  ")
                .append(label)
                .append(" ".repeat(labelWidth - label.length() + 2))
                .append(printable(value))
                .append('\n'));
        for (Table table : report.tables) {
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
        int[] widths = new int[lines.get(0).size()];
        Arrays.setAll(
                widths,
                column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0));
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = printable(line.get(column));
                String padding = " ".repeat(widths[column] - cell.length());
                row.append("  ").append(table.isText(column) ? cell + padding : padding + cell);
            }
            text.append(row.toString().stripTrailing()).append('\n');
        }
    }
}
