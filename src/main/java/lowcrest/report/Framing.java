package lowcrest.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import lowcrest.report.Figure.Axis;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** The points of a figure that can be drawn, the scales that frame them, and what a reader must be told. A curve with nothing to draw has no points. */
record Framing(String title, Scale x, Scale y, boolean square, List<Curve> curves, List<String> notes) {
    /** A second axis in decibels spans at least this. Any other linear one spans a share of its values. */
    private static final double LEAST_SPAN_DB = 6;

    private static final double LEAST_SPAN_SHARE = 0.1;
    private static final Pattern DECIBELS = Pattern.compile("\\bdB");

    /** An interval that reaches further below its value adds no decades. One event's exact interval reaches 1.6. */
    private static final double DEEPEST_INTERVAL_DECADES = 2;

    static Framing of(Figure figure) {
        List<Curve> drawable =
                figure.curves.stream().map(curve -> drawable(figure, curve)).toList();
        Scale y = figure.square ? fitBoth(figure.y, drawable) : fitY(figure, drawable);
        Scale x = figure.square ? fitBoth(figure.x, drawable) : fitX(figure, drawable, y.min());
        List<Curve> curves = drawable.stream()
                .map(curve ->
                        curve.points().stream().anyMatch(point -> height(figure.y, curve.style(), point) >= y.min())
                                ? curve
                                : new Curve(curve.label(), curve.style(), List.of()))
                .toList();
        return new Framing(figure.title(), x, y, figure.square, curves, notes(figure, curves));
    }

    /** Keeps the points that have a place on the axes, and the zero at which a line falls to the floor. */
    private static Curve drawable(Figure figure, Curve curve) {
        boolean falls = figure.y.logarithmic() && (curve.style() == Style.LINE || curve.style() == Style.THEORY);
        List<Point> kept = new ArrayList<>();
        for (Point point : curve.points()) {
            boolean floor = falls
                    && point.y() == 0
                    && !kept.isEmpty()
                    && kept.get(kept.size() - 1).y() > 0;
            if (Double.isFinite(Scale.position(figure.x, point.x()))
                    && (floor || Double.isFinite(height(figure.y, curve.style(), point)))) {
                kept.add(floor ? Point.of(point.x(), 0) : point);
            }
        }
        return new Curve(curve.label(), curve.style(), kept);
    }

    private static List<String> notes(Figure figure, List<Curve> curves) {
        List<String> notes = new ArrayList<>(figure.notes);
        List<String> empty = curves.stream()
                .filter(curve -> curve.points().isEmpty())
                .map(Curve::label)
                .toList();
        if (!empty.isEmpty() && empty.size() < curves.size()) {
            notes.add("Nothing to draw for: " + String.join("; ", empty) + ".");
        }
        int mostPoints = curves.stream()
                .filter(curve -> curve.style() != Style.THEORY && curve.style() != Style.MARKS)
                .mapToInt(curve -> curve.points().size())
                .max()
                .orElse(0);
        if (mostPoints == 1
                && curves.stream()
                        .allMatch(curve ->
                                curve.style() == Style.THEORY || curve.points().size() <= 1)) {
            notes.add("Too little data for a curve: only single points.");
        }
        return notes;
    }

    private static Scale fitBoth(Axis axis, List<Curve> curves) {
        double reach = curves.stream()
                .flatMap(curve -> curve.points().stream())
                .mapToDouble(point -> Math.max(Math.abs(point.x()), Math.abs(point.y())))
                .max()
                .orElse(1);
        return Scale.fit(axis, DoubleStream.of(-reach, reach).summaryStatistics(), new DoubleSummaryStatistics());
    }

    /** Where a point is marked, which for a measured zero on a logarithmic axis is the top of its interval. */
    private static double height(Axis y, Style style, Point point) {
        boolean bound = y.logarithmic() && style == Style.MEASURED && point.y() == 0;
        return Scale.position(y, bound ? point.high() : point.y());
    }

    private static Scale fitY(Figure figure, List<Curve> curves) {
        Axis y = figure.y;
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
        if (!y.logarithmic()) {
            widen(figure, measured, theory);
        }
        return Scale.fit(y, measured, theory);
    }

    /** Adds the values that a linear axis must reach, so that it does not stretch a ripple to its full height. */
    private static void widen(Figure figure, DoubleSummaryStatistics measured, DoubleSummaryStatistics theory) {
        if (figure.fromZero) {
            measured.accept(0);
        }
        double low = Math.min(measured.getMin(), theory.getMin());
        double high = Math.max(measured.getMax(), theory.getMax());
        double usual = DECIBELS.matcher(figure.y.label()).find()
                ? LEAST_SPAN_DB
                : LEAST_SPAN_SHARE * Math.max(Math.abs(low), Math.abs(high));
        double lacking = Math.max(figure.leastSpan, usual) - (high - low);
        if (low <= high && lacking > 0) {
            measured.accept(low - lacking / 2);
            measured.accept(high + lacking / 2);
        }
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
        measured.combine(figure.across);
        return Scale.fit(figure.x, measured, theory);
    }
}
