package lowcrest.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import lowcrest.report.Figure.Axis;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** The points of a figure that can be drawn, and the scales that frame them. */
record Framing(String title, Scale x, Scale y, List<Curve> curves) {
    /** An interval that reaches further below its value adds no decades. One event's exact interval reaches 1.6. */
    private static final double DEEPEST_INTERVAL_DECADES = 2;

    static Framing of(Figure figure) {
        List<Curve> curves = new ArrayList<>();
        for (Curve curve : figure.curves) {
            List<Point> drawable = curve.points().stream()
                    .filter(point -> Double.isFinite(Scale.position(figure.x, point.x())))
                    .filter(point -> Double.isFinite(height(figure.y, curve.style(), point)))
                    .toList();
            curves.add(new Curve(curve.label(), curve.style(), drawable));
        }
        Scale y = fitY(figure.y, curves);
        return new Framing(figure.title(), fitX(figure, curves, y.min()), y, curves);
    }

    /** Where a point is marked, which for a measured zero on a logarithmic axis is the top of its interval. */
    private static double height(Axis y, Style style, Point point) {
        boolean bound = y.logarithmic() && style == Style.MEASURED && point.y() == 0;
        return Scale.position(y, bound ? point.high() : point.y());
    }

    private static Scale fitY(Axis y, List<Curve> curves) {
        var measured = new DoubleSummaryStatistics();
        var theory = new DoubleSummaryStatistics();
        for (Curve curve : curves) {
            Style style = curve.style();
            boolean hasIntervals = style == Style.MEASURED || style == Style.LINE;
            for (Point point : curve.points()) {
                double height = height(y, style, point);
                double low = Scale.position(y, point.low());
                boolean deep = y.logarithmic() && low < height - DEEPEST_INTERVAL_DECADES;
                DoubleStream.of(height, deep ? Double.NaN : low, Scale.position(y, point.high()))
                        .limit(hasIntervals ? 3 : 1)
                        .filter(Double::isFinite)
                        .forEach(style == Style.THEORY ? theory : measured);
            }
        }
        return Scale.fit(y, measured, theory);
    }

    /** The part of a curve that has left through the bottom does not widen the figure. */
    private static Scale fitX(Figure figure, List<Curve> curves, double bottom) {
        var measured = new DoubleSummaryStatistics();
        var theory = new DoubleSummaryStatistics();
        for (Curve curve : curves) {
            List<Point> points = curve.points();
            for (int n = 0; n < points.size(); n++) {
                List<Point> neighbours = points.subList(Math.max(n - 1, 0), Math.min(n + 2, points.size()));
                if (neighbours.stream().anyMatch(point -> height(figure.y, curve.style(), point) >= bottom)) {
                    (curve.style() == Style.THEORY ? theory : measured)
                            .accept(Scale.position(figure.x, points.get(n).x()));
                }
            }
        }
        return Scale.fit(figure.x, measured, theory);
    }
}
