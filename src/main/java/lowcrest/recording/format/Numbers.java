package lowcrest.recording.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** The numbers in a file's header. */
public final class Numbers {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

    /** Keeps a count's product with a sample's size within a long. */
    private static final double MAX_COUNT = 0x1p44;

    private Numbers() {}

    /** Headers have zero for a rate or centre that is not known. */
    public static OptionalDouble positive(double hz) {
        return hz >= Double.MIN_NORMAL && Double.isFinite(hz) ? OptionalDouble.of(hz) : OptionalDouble.empty();
    }

    /** The rate for this time between samples, to 14 digits, so that 0.5 µs is just 2 MS/s. */
    public static OptionalDouble rateHz(double intervalS) {
        return positive(1 / intervalS).stream()
                .map(hz -> BigDecimal.valueOf(hz).round(new MathContext(14)).doubleValue())
                .filter(Double::isFinite)
                .findFirst();
    }

    /** Reads a field that is written as text, and refuses one that is no finite number. */
    public static double decimal(Request request, String field, String text) {
        double value = DECIMAL.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw request.refusal("has the " + field + " " + Request.quoted(text) + ", which is no number");
        }
        return value;
    }

    /** Refuses a value that is no count of samples or bytes. */
    public static long count(Request request, String field, double value) {
        if (!(value >= 0 && value <= MAX_COUNT && value == Math.rint(value))) {
            throw request.refusal("has the " + field + " " + value + ", which is no count; it is damaged");
        }
        return (long) value;
    }
}
