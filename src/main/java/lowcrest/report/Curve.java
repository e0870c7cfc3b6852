package lowcrest.report;

import java.util.Collection;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** One quantity against another: an entry of a {@link Figure}'s legend. */
public record Curve(String label, Style style, List<Point> points) {
    private static final int THEORY_STEPS = 120;

    /** A point for each item. */
    public static <T> Curve of(
            String label, Style style, Collection<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
        Function<T, Point> point = item -> Point.of(x.applyAsDouble(item), y.applyAsDouble(item));
        return new Curve(label, style, items.stream().map(point).toList());
    }

    /** A point for each number under {@code count}. */
    public static Curve of(String label, Style style, int count, IntFunction<Point> point) {
        return new Curve(label, style, IntStream.range(0, count).mapToObj(point).toList());
    }

    /** A formula between two values of x. */
    public static Curve theory(String label, double from, double to, DoubleUnaryOperator formula) {
        return of(label, Style.THEORY, THEORY_STEPS + 1, n -> {
            double x = from + (to - from) * n / THEORY_STEPS;
            return Point.of(x, formula.applyAsDouble(x));
        });
    }
}
