package lowcrest.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.io.Json;
import org.apache.commons.codec.digest.DigestUtils;

/** A report as one page that needs no other file. */
public final class HtmlReport {
    /** A longer table goes below the figures. */
    private static final int MOST_LEADING_ROWS = 40;

    /** A table with a longer cell holds prose, and a narrow screen shows each of its rows as a block. */
    private static final int LONGEST_PLAIN_CELL = 60;

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="%s">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>%s</title>
            <style>
            %s</style>
            """;

    private HtmlReport() {}

    /**
     * The page, which ends with the command that made it.
     *
     * @param spelling rewrites the report's own words, and never the scripts, which the browser checks against their hashes
     */
    public static String render(Report report, String command, UnaryOperator<String> spelling) {
        List<String> scripts = report.figures.isEmpty() ? List.of() : Assets.scripts();
        String headline = escape(report.headline);
        StringBuilder html = new StringBuilder(HEAD.formatted(policy(scripts), headline, Assets.read("page.css")));
        html.append("<h1>").append(headline).append("</h1>\n");
        report.cautions.forEach(text -> html.append("<p class=\"caution\">Warning: " + escape(text) + "</p>\n"));
        html.append("<table class=\"lines\">\n");
        report.lines.forEach((label, text) -> html.append("<tr><th>" + escape(label) + "<td>" + escape(text) + "\n"));
        html.append("</table>\n");
        report.tables.stream()
                .filter(table -> table.rows.size() <= MOST_LEADING_ROWS)
                .forEach(table -> appendTable(html, table));
        appendFigures(html, report.figures);
        report.tables.stream()
                .filter(table -> table.rows.size() > MOST_LEADING_ROWS)
                .forEach(table -> appendTable(html, table));
        report.pageTables.forEach(table -> appendTable(html, table));
        html.replace(0, html.length(), spelling.apply(html.toString()));
        html.append("<footer>Made by <code>").append(escape(command)).append("</code></footer>\n");
        scripts.forEach(script -> html.append("<script>").append(script).append("</script>\n"));
        return html.append("</html>\n").toString();
    }

    private static void appendTable(StringBuilder html, Table table) {
        List<List<String>> lines = table.formatted();
        List<String> headings = lines.get(0);
        boolean prose = lines.stream().flatMap(List::stream).anyMatch(cell -> cell.length() > LONGEST_PLAIN_CELL);
        html.append(prose ? "<div class=\"table prose\">" : "<div class=\"table\">")
                .append("<table style=\"--characters: " + leastCharacters(lines) + "\">\n");
        for (int row = 0; row < lines.size(); row++) {
            html.append("<tr>");
            for (int column = 0; column < headings.size(); column++) {
                html.append(row == 0 ? "<th" : "<td")
                        .append(table.isText(column) ? "" : " class=\"number\"")
                        .append(prose && row > 0 ? " data-heading=\"" + escape(headings.get(column)) + "\">" : ">")
                        .append(escape(lines.get(row).get(column)));
            }
            html.append('\n');
        }
        html.append("</table></div>\n");
    }

    /** The table's width if every cell is broken at its spaces, with the gaps. Print sets the type by it, so that no column is cut off. */
    private static int leastCharacters(List<List<String>> lines) {
        return IntStream.range(0, lines.get(0).size())
                .map(column -> 2
                        + lines.stream()
                                .flatMap(line -> Stream.of(line.get(column).split(" ", -1)))
                                .mapToInt(String::length)
                                .max()
                                .orElse(0))
                .sum();
    }

    private static void appendFigures(StringBuilder html, List<Plot> figures) {
        if (figures.isEmpty()) {
            return;
        }
        html.append("<noscript><p>The figures need JavaScript.</p></noscript>\n<div class=\"figures\">\n");
        for (Plot plot : figures) {
            html.append("<figure><script type=\"application/json\">" + json(plot) + "</script></figure>\n");
        }
        html.append("</div>\n");
    }

    /**
     * Returns a plot as the page's script reads it. Labels lose their control characters, which an SVG file may not hold. The text
     * has no {@code <}, so nothing in it can end a script element or open a comment.
     */
    private static String json(Plot plot) {
        Object fields = Json.MAPPER.convertValue(plot instanceof Figure figure ? Framing.of(figure) : plot, Map.class);
        JsonNode tree = Json.MAPPER.valueToTree(JsonReport.plain(fields, TextReport::printable));
        return tree.toString().replace("<", "\\u003c");
    }

    /** The page may fetch nothing, and may run these scripts alone. */
    private static String policy(List<String> scripts) {
        String hashes = scripts.stream()
                .map(script -> "'sha256-" + Base64.getEncoder().encodeToString(DigestUtils.sha256(script)) + "'")
                .collect(Collectors.joining(" "));
        return "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; "
                + "script-src " + (scripts.isEmpty() ? "'none'" : hashes);
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
