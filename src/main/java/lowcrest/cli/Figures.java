package lowcrest.cli;

import lowcrest.lab.Plot;
import lowcrest.lab.Trace;
import lowcrest.report.Figure;

/** The lab's plots as a report's figures. */
final class Figures {
    private Figures() {}

    static Figure of(Plot plot) {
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
