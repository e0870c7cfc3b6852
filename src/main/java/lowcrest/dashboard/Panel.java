package lowcrest.dashboard;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import lowcrest.io.Json;

/** One plot of the page, described for its script: axes, shaded bands, series and a caption. Or why there is no plot. */
final class Panel {
    /** How a series is drawn. */
    enum Style {
        LINE,
        DASHED,
        /** Level from each x to the next. */
        STEPS,
        /** Steps, filled down to the axis. */
        BARS,
        DOTS,
        MARKS
    }

    /** The script's colours go by role, so that one colour means one thing on every plot. */
    enum Ink {
        SENT,
        HEARD,
        LIMIT,
        PLAN,
        FAINT
    }

    private static final double RESOLUTION = 0.001;

    @JsonValue
    final ObjectNode json = Json.MAPPER.createObjectNode();

    private Panel(String id, String title) {
        json.put("id", id).put("title", title);
    }

    static Panel of(String id, String title, String caption) {
        Panel panel = new Panel(id, title);
        panel.json.put("caption", caption).put("unit", RESOLUTION);
        return panel;
    }

    /** A panel that has nothing to show yet. */
    static Panel waiting(String id, String title, String why) {
        Panel panel = new Panel(id, title);
        panel.json.put("why", why);
        return panel;
    }

    /** A panel that this node can never fill. */
    static Panel absent(String id, String title, String why) {
        return waiting(id, title, why).flag("absent");
    }

    /**
     * Sets an axis.
     *
     * @param name x, y, or y2 for one on the right
     * @param label the quantity and, after a comma, its unit; the pointer's readout puts the value between them
     */
    Panel axis(String name, String label, double least, double most) {
        json.putObject(name).put("label", label).put("least", least).put("most", most);
        return this;
    }

    /** A y axis in whole steps that holds the values, and at least the given range. */
    Panel axisAround(String label, double[] values, double least, double most, double step) {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        return axis(
                "y",
                label,
                Math.min(least, step * Math.floor(range.getMin() / step)),
                Math.max(most, step * Math.ceil(range.getMax() / step)));
    }

    /** One of the script's switches, such as {@code square}. */
    Panel flag(String name) {
        json.put(name, true);
        return this;
    }

    Panel band(double from, double to) {
        json.withArrayProperty("bands").addArray().add(from).add(to);
        return this;
    }

    /** A series with no name stays out of the legend. A NaN breaks a line. */
    Panel series(String name, Style style, Ink ink, double[] x, double[] y) {
        Numbers.addSteps(add(name, style, ink, y).putArray("x"), x, RESOLUTION);
        return this;
    }

    /** A series at even steps of x. */
    Panel series(String name, Style style, Ink ink, double firstX, double stepX, double[] y) {
        add(name, style, ink, y).put("firstX", firstX).put("stepX", stepX);
        return this;
    }

    /** Sets a property of the series last added. */
    Panel last(String property, int value) {
        ArrayNode all = json.withArrayProperty("series");
        ((ObjectNode) all.get(all.size() - 1)).put(property, value);
        return this;
    }

    private ObjectNode add(String name, Style style, Ink ink, double[] y) {
        ObjectNode series = json.withArrayProperty("series")
                .addObject()
                .put("name", name)
                .put("style", style.name().toLowerCase(Locale.ROOT))
                .put("ink", ink.name().toLowerCase(Locale.ROOT));
        Numbers.addSteps(series.putArray("y"), y, RESOLUTION);
        return series;
    }

    /** When its samples were taken, in seconds of the page's clock, so that an old picture can say so. */
    Panel takenAt(double timeS) {
        json.put("at_s", timeS);
        return this;
    }
}
