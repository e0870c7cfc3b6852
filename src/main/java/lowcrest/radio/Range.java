package lowcrest.radio;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The values that a setting may take; a step of 0 means any between. */
public record Range(double min, double max, double step) {
    boolean contains(double value) {
        return value >= min && value <= max;
    }

    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    /** The values in both ranges. If there are none, its minimum exceeds its maximum. */
    public Range overlap(Range other) {
        double from = Math.max(min, other.min);
        double to = Math.min(max, other.max);
        return new Range(from, to, 0);
    }

    /** Rounds down to a step, as radios do. */
    double floor(double value) {
        return step > 0 ? min + step * Math.floor((clamp(value) - min) / step + 1e-9) : clamp(value);
    }

    /** A radio that states no range is taken to allow anything. */
    public static boolean allow(List<Range> ranges, double value) {
        return ranges.isEmpty() || ranges.stream().anyMatch(range -> range.contains(value));
    }

    /** The least allowed value from {@code wanted} up or, failing that, the greatest of all. */
    public static double atLeast(List<Range> ranges, double wanted) {
        double greatest = ranges.stream().mapToDouble(Range::max).max().orElse(wanted);
        return ranges.stream()
                .filter(range -> range.max >= wanted)
                .mapToDouble(range -> range.clamp(wanted))
                .min()
                .orElse(greatest);
    }

    /** The greatest allowed value up to {@code most}; 0 if there is none. */
    public static double atMost(List<Range> ranges, double most) {
        return ranges.stream()
                .filter(range -> range.min <= most)
                .mapToDouble(range -> range.clamp(most))
                .max()
                .orElse(0);
    }

    /** The values in either list, without those of the first's ranges that the second covers. */
    public static List<Range> join(List<Range> stated, List<Range> further) {
        return Stream.concat(
                        stated.stream()
                                .filter(range -> further.stream()
                                        .noneMatch(wide -> wide.contains(range.min) && wide.contains(range.max))),
                        further.stream())
                .toList();
    }

    /** Such as "1 to 6000", in multiples of {@code unit}. */
    public static String describe(List<Range> ranges, double unit) {
        return ranges.stream()
                .map(range ->
                        number(range.min / unit) + (range.max > range.min ? " to " + number(range.max / unit) : ""))
                .collect(Collectors.joining(", "));
    }

    public static String number(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(9))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }
}
