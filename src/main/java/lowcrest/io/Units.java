package lowcrest.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Quantities as a person reads them. */
public final class Units {
    private static final List<String> PREFIXES = List.of("µ", "m", "", "k", "M", "G", "T");

    private Units() {}

    /** Three significant digits with an SI prefix, such as {@code 4.21 Mbit/s}. */
    public static String si(double value, String unit) {
        if (!Double.isFinite(value)) {
            return "unknown";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
        int exponent = value == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
        int step = Math.max(unit.equals("s") ? -1 : 0, Math.min(4, Math.floorDiv(exponent, 3)));
        return rounded.movePointLeft(3 * step).stripTrailingZeros().toPlainString() + " " + PREFIXES.get(step + 2)
                + unit;
    }

    /** As {@link #si}, down to microseconds. */
    public static String time(double seconds) {
        return seconds < 1e-3 ? significant(seconds * 1e6) + " µs" : si(seconds, "s");
    }

    /** Three significant digits. */
    public static String percent(double share) {
        return significant(100 * share) + "%";
    }

    private static String significant(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    public static String db(double value) {
        return Double.isNaN(value)
                ? "not measured"
                : String.format(Locale.ROOT, "%.1f dB", value).replace("-0.0 ", "0.0 ");
    }

    public static String count(long value, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", value, noun, value == 1 ? "" : "s");
    }

    /** Formats text alike in every locale. */
    public static String format(String format, Object... arguments) {
        return String.format(Locale.ROOT, format, arguments);
    }

    /** Rounds to two decimals; NaN for a value that is not finite. */
    public static double hundredths(double value) {
        return Double.isFinite(value) ? Math.rint(100 * value) / 100 : Double.NaN;
    }

    /** Lists counts after their names, as in {@code ofdm 12, wht 3}. */
    public static String counts(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
    }

    /** With no exponent and no needless zeros, so that it reads back exactly. */
    public static String exact(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** In full, such as {@code 868.625 MHz}. */
    public static String exactly(double hz, String unit) {
        double size = Math.abs(hz);
        int step = size >= 1e6 ? 2 : size >= 1e3 ? 1 : 0;
        return exact(Math.rint(hz * 1e3) / Math.pow(1e3, step + 1)) + " " + PREFIXES.get(step + 2) + unit;
    }
}
