package lowcrest.cli.results;

import lowcrest.lab.plot.Grid;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.plot.Trace;
import lowcrest.report.Figure;
import lowcrest.report.HeatMap;

/** The lab's plots as a report's figures. */
public final class Figures {
    private Figures() {}

    public static HeatMap of(Grid grid) {
        double[][] rows = grid.rows().stream()
                .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new);
        return new HeatMap(
                grid.title(), "subcarrier, from the lowest frequency", "row, in time", grid.valueLabel(), rows);
    }

    public static Figure of(Plot plot) {
        Figure figure = new Figure(
                plot.title(),
                Figure.Axis.linear(plot.xLabel()),
                plot.probability() ? Figure.Axis.logarithmic(plot.yLabel()) : Figure.Axis.linear(plot.yLabel()));
        for (Trace trace : plot.traces()) {
            Figure.Style style = switch (trace.kind()) {
                case MEASURED -> Figure.Style.MEASURED;
                case DENSE -> Figure.Style.LINE;
                case THEORY -> Figure.Style.THEORY;
                case SEPARATE -> Figure.Style.MARKS;
                case DOTS -> Figure.Style.DOTS;
                case STEPS -> Figure.Style.STEPS;
            };
            figure.curve(
                    trace.label(),
                    style,
                    trace.values().stream()
                            .map(value -> new Figure.Point(value.x(), value.y(), value.low(), value.high()))
                            .toList());
        }
        return figure;
    }
}
