package lowcrest.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** The page's numbers, as JSON and as text. */
final class Numbers {
    private Numbers() {}

    /** In whole multiples of {@code step}, which are short to write; null for what was not measured. */
    static void addSteps(ArrayNode array, double[] values, double step) {
        for (double value : values) {
            if (Double.isFinite(value)) {
                array.add(Math.round(value / step));
            } else {
                array.addNull();
            }
        }
    }

    /** With so many decimals, and a true minus sign. */
    static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString()
                .replace('-', '−');
    }

    static String db(double value) {
        return Double.isFinite(value) ? fixed(value, 1) + " dB" : "–";
    }

    static String percent(double share) {
        return Double.isFinite(share) ? Math.round(100 * share) + "%" : "–";
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    static String bitRate(double bps) {
        return !Double.isFinite(bps)
                ? "–"
                : bps < 1e6 ? fixed(bps / 1e3, 0) + " kbit/s" : fixed(bps / 1e6, 2) + " Mbit/s";
    }
}
