package lowcrest.dsp.meter;

import java.util.function.DoubleUnaryOperator;

/** Finds where a falling function comes down to a target. */
public final class Bisection {
    private Bisection() {}

    /** A point at or past the crossing, and within {@code tolerance} of it; the crossing must lie in the range. */
    public static double crossing(
            DoubleUnaryOperator falling, double target, double from, double to, double tolerance) {
        double low = from;
        double high = to;
        while (high - low > tolerance) {
            double middle = (low + high) / 2;
            if (falling.applyAsDouble(middle) > target) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
