package lowcrest.lab.plot;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import lowcrest.lab.stats.Proportion;

/** One quantity against another. */
public record Trace(String label, Kind kind, List<Value> values) {
    /** Where the values come from. */
    public enum Kind {
        /** A few, each measured by itself. */
        MEASURED,
        /** Many, from one measurement. */
        DENSE,
        THEORY,
        /** Values that do not lie on a curve. */
        SEPARATE,
        /** A cloud of them. */
        DOTS,
        /** Each holds until the next. */
        STEPS
    }

    /** A value and its 95% interval, whose ends are NaN where there is none. */
    public record Value(double x, double y, double low, double high) {
        public static Value of(double x, double y) {
            return new Value(x, y, Double.NaN, Double.NaN);
        }

        public static Value of(double x, Proportion y) {
            return new Value(x, y.rate(), y.low(), y.high());
        }
    }

    public static Trace theory(String label, double from, double to, DoubleUnaryOperator formula) {
        int steps = 120;
        return new Trace(
                label,
                Kind.THEORY,
                IntStream.rangeClosed(0, steps)
                        .mapToDouble(n -> from + (to - from) * n / steps)
                        .mapToObj(x -> Value.of(x, formula.applyAsDouble(x)))
                        .toList());
    }
}
