package lowcrest.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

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
