package lowcrest.report;

import java.util.DoubleSummaryStatistics;
import lowcrest.report.Figure.Axis;

/** The ends of an axis and the distance between its ticks. On a logarithmic axis all three are in decades. */
record Scale(String label, boolean logarithmic, double min, double max, double step) {
    private static final int MOST_STEPS = 8;
    private static final int MOST_LABELLED_DECADES = 12;

    /** The share of the data's span that keeps marks and error bars off the frame. */
    private static final double MARGIN = 0.04;

    /** Keeps a rounding error from adding a step. */
    private static final double SLACK = 1e-9;

    /** Where a value lies along an axis; not finite if it has no place there. */
    static double position(Axis axis, double value) {
        return axis.logarithmic() ? Math.log10(value) : value;
    }

    /** Spans the positions of both kinds, except that theory reaches at most a decade below what was measured. */
    static Scale fit(Axis axis, DoubleSummaryStatistics measured, DoubleSummaryStatistics theory) {
        double low = Math.min(measured.getMin(), theory.getMin());
        double high = Math.max(measured.getMax(), theory.getMax());
        if (low > high) {
            low = 0;
            high = 1;
        } else if (axis.logarithmic() && measured.getCount() > 0) {
            low = Math.max(low, Math.ceil(measured.getMin() - 1));
        }
        high = Math.max(high, low);
        if (high - low <= 10 * SLACK * Math.max(Math.abs(low), axis.logarithmic() ? 1 : 0)) {
            double room = axis.logarithmic() || low == 0 ? 1 : Math.abs(low) / 10;
            low -= room;
            // A probability's axis gets no room above 1.
            high = axis.logarithmic() && high <= 0 ? Math.min(0, high + room) : high + room;
        }

        double margin = MARGIN * high - MARGIN * low;
        if (!axis.logarithmic()) {
            double step = roundUp(high / MOST_STEPS - low / MOST_STEPS);
            return new Scale(axis.label(), false, low - margin, high + margin, step);
        }
        double min = Math.min(Math.floor(low + SLACK), measured.getMin() - margin);
        double max = Math.max(Math.ceil(high - SLACK), measured.getMax() + margin);
        max = Math.max(max, Math.ceil(min + 1 - SLACK)); // so that two ticks have a label
        return new Scale(axis.label(), true, min, max, Math.max(1, roundUp((max - min) / MOST_LABELLED_DECADES)));
    }

    /** Spans just these ends. */
    static Scale between(Raster.Span span) {
        return new Scale(span.label(), false, span.from(), span.to(), roundUp((span.to() - span.from()) / MOST_STEPS));
    }

    /** The next of 1, 2 and 5 times a power of ten. */
    private static double roundUp(double value) {
        double power = Math.pow(10, Math.floor(Math.log10(value)));
        double digits = value / power - SLACK;
        return power * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10);
    }
}
