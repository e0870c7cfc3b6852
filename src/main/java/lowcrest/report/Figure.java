package lowcrest.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A plot of curves over two axes. Points that are not finite, or not positive on a logarithmic axis, are left out. */
public final class Figure extends Plot {
    /** One axis. */
    record Axis(String label, boolean logarithmic) {}

    /** A value and its 95% interval, whose ends are NaN where there is none. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    public record Point(double x, double y, double low, double high) {
        public static Point of(double x, double y) {
            return new Point(x, y, Double.NaN, Double.NaN);
        }
    }

    /** How a curve is drawn. */
    public enum Style {
        /** A few points, marked and joined, with error bars. A zero on a logarithmic axis shows its interval's top. */
        MEASURED,
        /** Many points as a line, with the intervals as a band. On a logarithmic axis it falls to the floor at a zero. */
        LINE,
        /** A thin line, for a great many points that jump about. */
        TRACE,
        /** A dashed line, for what was computed and not measured. */
        THEORY,
        /** Marks alone. */
        MARKS,
        /** Small faint marks, for a cloud of points. */
        DOTS,
        /** Each value holds until the next point. */
        STEPS
    }

    final Axis x;
    final Axis y;
    final List<Curve> curves = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    double leastSpan;
    boolean fromZero;
    boolean square;
    final DoubleSummaryStatistics across = new DoubleSummaryStatistics();

    /** On linear axes. A label names the quantity and its unit. */
    public Figure(String title, String xLabel, String yLabel) {
        this(title, new Axis(xLabel, false), new Axis(yLabel, false));
    }

    Figure(String title, Axis x, Axis y) {
        super(title);
        this.x = x;
        this.y = y;
    }

    /** With a logarithmic second axis, for error rates and other probabilities. */
    public static Figure ofRates(String title, String xLabel, String yLabel) {
        return new Figure(title, new Axis(xLabel, false), new Axis(yLabel, true));
    }

    public Figure curve(String label, Style style, List<Point> points) {
        return with(new Curve(label, style, List.copyOf(points)));
    }

    public Figure with(Curve... more) {
        return with(List.of(more));
    }

    public Figure with(List<Curve> more) {
        curves.addAll(more);
        return this;
    }

    /** Adds a level line, such as a limit, across the curves that are already there. */
    public Figure level(String label, double value) {
        DoubleSummaryStatistics range = curves.stream()
                .flatMap(curve -> curve.points().stream())
                .mapToDouble(Point::x)
                .filter(Double::isFinite)
                .summaryStatistics();
        return curve(label, Style.THEORY, List.of(Point.of(range.getMin(), value), Point.of(range.getMax(), value)));
    }

    /** Gives the second axis at least this span, so that a ripple does not look like a feature. */
    public Figure spanning(double span) {
        leastSpan = span;
        return this;
    }

    /** Has the first axis reach from one value to the other, so that the figures of one run line up. */
    public Figure across(double from, double to) {
        across.accept(from);
        across.accept(to);
        return this;
    }

    /** Starts the second axis at zero, for an amount such as a bit rate. */
    public Figure fromZero() {
        fromZero = true;
        return this;
    }

    /** Gives both axes one scale and one length, centred on zero, as a constellation needs. */
    public Figure square() {
        square = true;
        return this;
    }

    /** Adds a sentence under the legend, which is saved with the figure. */
    public Figure note(String sentence) {
        notes.add(sentence);
        return this;
    }

    public List<Curve> curves() {
        return List.copyOf(curves);
    }
}
