package lowcrest.report;

import java.util.List;

/** A report as one page that needs no other file. */
public final class HtmlReport {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>lowcrest</title>
            <style>
            body { font: 16px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; color: #1c2330; }
            h1 { font-size: 1.3rem; }
            h1, td, code { overflow-wrap: anywhere; }
            table { border-collapse: collapse; margin: 1.5rem 0; }
            th, td { padding: .25rem .8rem; border-bottom: 1px solid #d5dae3; text-align: left; vertical-align: top; }
            .number { text-align: right; font-variant-numeric: tabular-nums; }
            </style>
            """;

    private HtmlReport() {}

    /** The page, which ends with the command that made it. */
    public static String render(Report report, String command) {
        StringBuilder html = new StringBuilder(HEAD)
                .append("<h1>")
                .append(escape(report.headline))
                .append("</h1>\n<table>\n");
        report.lines.forEach((label, text) -> html.append("<tr><th>")
                .append(escape(label))
                .append("<td>")
                .append(escape(text))
                .append('\n'));
        html.append("</table>\n");
        for (Table table : report.tables) {
            html.append("<table>\n");
            String tag = "th";
            for (List<String> line : table.formatted()) {
                html.append("<tr>");
                for (int column = 0; column < line.size(); column++) {
                    html.append('<')
                            .append(tag)
                            .append(table.isText(column) ? ">" : " class=\"number\">")
                            .append(escape(line.get(column)));
                }
                html.append('\n');
                tag = "td";
            }
            html.append("</table>\n");
        }
        return html.append("<p>Made by <code>")
                .append(escape(command))
                .append("</code>\n</html>\n")
                .toString();
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
