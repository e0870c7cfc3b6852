package lowcrest.report;

import static lowcrest.report.TextReport.printable;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import lowcrest.report.Figure.Point;

/** A plot as the page's script reads it. Labels lose their control characters, which an SVG file may not hold. */
final class PlotJson {
    private PlotJson() {}

    /** Has no {@code <}, so nothing in it can end a script element or open a comment. */
    static String render(Plot plot) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("title", printable(plot.title()));
        if (plot instanceof Figure figure) {
            putCurves(json, Framing.of(figure));
        } else if (plot instanceof HeatMap map) {
            putCells(json, map);
        } else if (plot instanceof Raster raster) {
            putSpan(json.putObject("x"), raster.x);
            putSpan(json.putObject("y"), raster.y);
            putSpan(json.putObject("value"), raster.value);
            json.put("columns", raster.columns)
                    .put("shades", Base64.getEncoder().encodeToString(raster.shades));
        }
        return json.toString().replace("<", "\\u003c");
    }

    private static void putCurves(ObjectNode json, Framing framing) {
        putScale(json.putObject("x"), framing.x());
        putScale(json.putObject("y"), framing.y());
        ArrayNode curves = json.putArray("curves");
        for (Curve curve : framing.curves()) {
            ArrayNode points = curves.addObject()
                    .put("label", printable(curve.label()))
                    .put("style", curve.style().name())
                    .putArray("points");
            for (Point point : curve.points()) {
                addNumbers(points.addArray(), point.x(), point.y(), point.low(), point.high());
            }
        }
    }

    private static void putScale(ObjectNode json, Scale scale) {
        json.put("label", printable(scale.label()))
                .put("logarithmic", scale.logarithmic())
                .put("min", scale.min())
                .put("max", scale.max())
                .put("step", scale.step());
    }

    private static void putSpan(ObjectNode json, Raster.Span span) {
        putScale(json, Scale.between(span.label(), span.from(), span.to()));
    }

    private static void putCells(ObjectNode json, HeatMap map) {
        json.put("xLabel", printable(map.xLabel))
                .put("yLabel", printable(map.yLabel))
                .put("valueLabel", printable(map.valueLabel));
        ArrayNode rows = json.putArray("rows");
        for (double[] row : map.rows) {
            addNumbers(rows.addArray(), row);
        }
    }

    private static void addNumbers(ArrayNode json, double... values) {
        for (double value : values) {
            if (Double.isFinite(value)) {
                json.add(value);
            } else {
                json.addNull();
            }
        }
    }
}
