package lowcrest.report;

import java.util.ArrayList;
import java.util.List;

/** A plot of curves over two axes. Points that are not finite, or not positive on a logarithmic axis, are left out. */
public final class Figure extends Plot {
    /**
     * One axis.
     *
     * @param label the quantity and its unit
     */
    public record Axis(String label, boolean logarithmic) {
        public static Axis linear(String label) {
            return new Axis(label, false);
        }

        public static Axis logarithmic(String label) {
            return new Axis(label, true);
        }
    }

    /** A value and its 95% interval, whose ends are NaN where there is none. */
    public record Point(double x, double y, double low, double high) {
        public static Point of(double x, double y) {
            return new Point(x, y, Double.NaN, Double.NaN);
        }
    }

    /** How a curve is drawn. */
    public enum Style {
        /** A few points, marked and joined, with error bars. A zero on a logarithmic axis shows its interval's top. */
        MEASURED,
        /** Many points as a line, with the intervals as a band. */
        LINE,
        /** A thin line alone, for a great many points that jump about. */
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

    /** One entry of the legend. */
    record Curve(String label, Style style, List<Point> points) {}

    final Axis x;
    final Axis y;
    final List<Curve> curves = new ArrayList<>();

    public Figure(String title, Axis x, Axis y) {
        super(title);
        this.x = x;
        this.y = y;
    }

    public Figure curve(String label, Style style, List<Point> points) {
        curves.add(new Curve(label, style, List.copyOf(points)));
        return this;
    }
}
