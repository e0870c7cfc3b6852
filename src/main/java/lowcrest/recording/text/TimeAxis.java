package lowcrest.recording.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import lowcrest.dsp.meter.Ranked;
import lowcrest.io.Cell;
import lowcrest.io.Column;
import lowcrest.io.TableReader;
import lowcrest.recording.format.Request;
import org.jspecify.annotations.Nullable;

/** What the times or the index beside the samples say: the sample rate, and where samples are missing. */
final class TimeAxis {
    private static final int GAPS_TOLD = 3;

    /** NaN unless the times have a unit. */
    final double rateHz;
    /** The share by which the rounding of the times leaves it in doubt. */
    final double doubt;

    private final double step;
    private @Nullable Cell last;
    private int gaps;

    /** The step is the mean of those in the first rows, gaps aside. Rounding explains a long step only if many steps are odd. */
    TimeAxis(TableReader table, Optional<Column> counter) {
        List<Cell> at = new ArrayList<>(counter.map(table::cells).orElse(List.of()));
        at.removeIf(cell -> !Double.isFinite(cell.re()));
        double[] steps = new double[Math.max(0, at.size() - 1)];
        Arrays.setAll(steps, n -> at.get(n + 1).re() - at.get(n).re());
        double median = new Ranked(Arrays.stream(steps)).upperMedian();
        long odd = Arrays.stream(steps).filter(s -> s > 1.5 * median).count();
        boolean rounded = median == 0 || odd > 1 + steps.length / 100;
        DoubleSummaryStatistics even = new DoubleSummaryStatistics();
        for (int n = 0; n < steps.length; n++) {
            if (steps[n] >= 0 && steps[n] <= 1.5 * median + (rounded ? 1.01 * digit(at.get(n), at.get(n + 1)) : 0)) {
                even.accept(steps[n]);
            }
        }
        step = even.getAverage();
        doubt = (even.getMax() - even.getMin()) / even.getSum() * (1 + steps.length - even.getCount());
        // With no unit, only steps as short as a radio's are surely seconds.
        double usualNs = step < 1e-3 && counter.filter(Column::isTime).isPresent() ? 1e9 : Double.NaN;
        double unitNs = counter.map(Column::unitNs).filter(ns -> ns > 0).orElse(usualNs);
        rateHz = roundest(1e9 / unitNs / step, doubt);
    }

    /** Warns where a time is later than rounding explains, or earlier than the one before. */
    void follow(Cell time, long samplesBefore, Request request) {
        double steps = last == null || step == 0 ? 1 : (time.re() - last.re()) / step;
        if (last != null && (steps < 0 || (steps > 1.5 && steps >= 0.999 + digit(last, time) / step))) {
            double ms = roundest(1e3 * (steps - 1) / rateHz, 1e-3);
            String lost = ms > 0 ? new BigDecimal("" + ms).stripTrailingZeros().toPlainString() + " ms" : "rows";
            String what = steps < 0 ? "starts again" : "has " + lost + " missing";
            request.warn(++gaps > GAPS_TOLD ? "has more such gaps" : what + " after sample " + samplesBefore);
        }
        last = time;
    }

    /** The number with the fewest digits within a share of this one; NaN unless that is positive and finite. */
    static double roundest(double value, double share) {
        for (int digits = 1; digits <= 17 && value > 0 && value < 1e300; digits++) {
            double rounded = new BigDecimal(value, new MathContext(digits)).doubleValue();
            if (Math.abs(rounded / value - 1) <= share + 1e-12) {
                return rounded;
            }
        }
        return Double.NaN;
    }

    /** What the last digit is worth in the finer of two times: 0.01 in 1.25, and 10 in 1.25e3. */
    private static double digit(Cell one, Cell other) {
        return Math.min(digitOf(one), digitOf(other));
    }

    private static double digitOf(Cell time) {
        String digits = time.text().replaceAll("[eED].*|\\D", "");
        return time.re() == 0 ? Double.POSITIVE_INFINITY : Math.abs(time.re()) / Double.parseDouble(digits);
    }
}
