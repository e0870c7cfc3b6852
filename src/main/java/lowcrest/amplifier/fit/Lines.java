package lowcrest.amplifier.fit;

import java.util.List;
import java.util.stream.IntStream;

/** Parallel lines by weighted least squares: one slope, and a level for each group of points. */
final class Lines {
    /** The weight is one over the variance of y, up to a common factor. */
    record Point(double x, double y, double weight) {}

    /** What is fitted. */
    enum Kind {
        NOTHING,
        LEVELS,
        LEVELS_AND_SLOPE
    }

    /** A further parameter must lower the held-out error by that of so many points. By chance it lowers it by less than one. */
    static final double WORTHWHILE_POINTS = 20;

    private static final int FOLDS = 4;

    final double slope;
    final double[] meansX;
    final double[] weights;
    private final double[] meansY;

    /** Σ weight·(x − its group's mean)², which is one over the slope's variance. */
    double spread;

    Lines(List<List<Point>> groups, Kind kind) {
        meansX = new double[groups.size()];
        meansY = new double[groups.size()];
        weights = new double[groups.size()];
        double rise = 0;
        for (int g = 0; g < groups.size() && kind != Kind.NOTHING; g++) {
            for (Point point : groups.get(g)) {
                weights[g] += point.weight;
                double dx = point.x - meansX[g];
                meansX[g] += dx * point.weight / weights[g];
                meansY[g] += (point.y - meansY[g]) * point.weight / weights[g];
                spread += point.weight * dx * (point.x - meansX[g]);
                rise += point.weight * dx * (point.y - meansY[g]);
            }
        }
        slope = kind == Kind.LEVELS_AND_SLOPE && spread > 0 ? rise / spread : 0;
    }

    /** The richer kind if it earns its place: each quarter of every group is held out in turn, and foretold from the rest. */
    static Lines chosen(List<List<Point>> groups, Kind plainer, Kind richer) {
        double plainerError = heldOutError(groups, plainer);
        double richerError = heldOutError(groups, richer);
        int points = groups.stream().mapToInt(List::size).sum();
        return new Lines(groups, isWorthwhile(plainerError, richerError, points) ? richer : plainer);
    }

    static boolean isWorthwhile(double errorWithout, double errorWith, int points) {
        return errorWithout - errorWith > WORTHWHILE_POINTS * errorWith / points;
    }

    double at(int group, double x) {
        return meansY[group] + slope * (x - meansX[group]);
    }

    double error(List<List<Point>> groups) {
        double error = 0;
        for (int g = 0; g < groups.size(); g++) {
            for (Point point : groups.get(g)) {
                error += point.weight * Math.pow(point.y - at(g, point.x), 2);
            }
        }
        return error;
    }

    private static double heldOutError(List<List<Point>> groups, Kind kind) {
        return IntStream.range(0, FOLDS)
                .mapToDouble(fold -> new Lines(part(groups, fold, /* held= */ false), kind)
                        .error(part(groups, fold, /* held= */ true)))
                .sum();
    }

    private static List<List<Point>> part(List<List<Point>> groups, int fold, boolean held) {
        return groups.stream()
                .map(group -> IntStream.range(0, group.size())
                        .filter(n -> (n * FOLDS / group.size() == fold) == held)
                        .mapToObj(group::get)
                        .toList())
                .toList();
    }
}
