package lowcrest.lab.curves;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lowcrest.lab.stats.Proportion;
import lowcrest.report.Curve;
import lowcrest.report.Figure.Style;

/** An error rate against SNR. */
public record ErrorCurve(String label, List<Point> points) {
    /** One SNR's result. */
    public record Point(double snrDb, Proportion errors) {}

    /** Returns a curve with a point for each item. */
    public static <T> ErrorCurve of(
            String label, List<T> items, ToDoubleFunction<T> snrDb, Function<T, Proportion> errors) {
        return new ErrorCurve(
                label,
                items.stream()
                        .map(item -> new Point(snrDb.applyAsDouble(item), errors.apply(item)))
                        .toList());
    }

    /** Where the curve last falls through a rate, interpolated on a logarithmic axis; NaN if no two points are near it. */
    public double crossingDb(double rate, double widestGapDb) {
        List<Point> sorted = sorted();
        for (int n = sorted.size() - 1; n > 0; n--) {
            Proportion before = sorted.get(n - 1).errors;
            Proportion after = sorted.get(n).errors;
            if (before.rate() > rate && after.rate() <= rate) {
                // From all lost to none says nothing about where, unless the points are close.
                boolean cliff = before.failures() == before.trials() || after.failures() == 0;
                double gapDb = sorted.get(n).snrDb - sorted.get(n - 1).snrDb;
                if (gapDb > (cliff ? 1 : widestGapDb)) {
                    break;
                }
                // No error at all is taken at the top of its interval, which errs toward a higher SNR.
                double low = Math.min(rate, after.failures() == 0 ? after.high() : after.rate());
                return sorted.get(n - 1).snrDb + gapDb * Math.log(before.rate() / rate) / Math.log(before.rate() / low);
            }
        }
        return Double.NaN;
    }

    public ErrorCurve named(String other) {
        return new ErrorCurve(other, points);
    }

    public Proportion at(double snrDb) {
        return points.stream().filter(point -> point.snrDb == snrDb).findFirst().orElseThrow().errors;
    }

    public Curve trace() {
        return new Curve(
                label,
                Style.MEASURED,
                sorted().stream().map(point -> point.errors.at(point.snrDb)).toList());
    }

    private List<Point> sorted() {
        return points.stream().sorted(Comparator.comparingDouble(Point::snrDb)).toList();
    }
}
