package lowcrest.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.fault.BadInput;

/** Numbers as people type them: {@code 8M}, {@code 915MHz}, {@code 10ms}, {@code 30%}, {@code 1/4}, {@code 0:2:20}. */
public final class Quantities {
    private static final Pattern NUMBER = Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d{1,3})?)\\s*(.*)");
    private static final int MAX_POINTS = 1000;

    private Quantities() {}

    public static double hertz(String text) {
        return parse(
                text,
                "(?:hz|s/s|sps)",
                Map.of("k", 3, "m", 6, "g", 9),
                "a frequency or rate such as 8M, 8e6 or 915MHz");
    }

    public static double decibels(String text) {
        return numberIn("db", text);
    }

    static double dbfs(String text) {
        return decibels(text.replaceFirst("(?i)dbfs\\s*$", ""));
    }

    static double dbm(String text) {
        return decibels(text.replaceFirst("(?i)(?<=dB)m\\s*$", ""));
    }

    /** Any 64-bit integer, in plain digits. */
    static long seed(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw refusal(text, "a whole number of 64 bits");
        }
    }

    static double number(String text) {
        return numberIn("", text);
    }

    private static double numberIn(String unit, String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> parse(text, unit, Map.of(), "a number");
        };
    }

    public static double seconds(String text) {
        return parse(text, "s", Map.of("m", -3, "u", -6, "µ", -6), "a time such as 30s or 10ms");
    }

    public static double fraction(String text) {
        int slash = text.indexOf('/');
        String expected = "a fraction such as 0.25, 1/4 or 25%";
        if (slash < 0) {
            return parse(text, "", Map.of("%", -2), expected);
        }
        return finite(
                text,
                parse(text.substring(0, slash), "", Map.of(), expected)
                        / parse(text.substring(slash + 1), "", Map.of(), expected),
                expected);
    }

    public static int count(String text) {
        return (int) whole(text, Integer.MAX_VALUE, Integer.toString(Integer.MAX_VALUE));
    }

    public static long largeCount(String text) {
        return (long) whole(text, 1e15, "1e15");
    }

    private static double whole(String text, double most, String mostInWords) {
        double value = parse(text, "", Map.of("k", 3, "m", 6, "g", 9), "a whole number");
        if (value != Math.rint(value) || Math.abs(value) > most) {
            throw refusal(text, "a whole number up to " + mostInWords);
        }
        return value;
    }

    /** A comma-separated list of decibel values and ranges, each {@code from:step:to} or {@code from:to}. */
    public static double[] decibelRange(String text) {
        List<Double> values = new ArrayList<>();
        for (String item : text.split(",", -1)) {
            double[] parts = Arrays.stream(item.split(":", -1))
                    .mapToDouble(Quantities::decibels)
                    .toArray();
            double step = parts.length == 3 ? parts[1] : 1;
            double steps = parts.length == 1 ? 0 : Math.floor((parts[parts.length - 1] - parts[0]) / step + 1e-9);
            if (parts.length > 3 || !(steps >= 0 && steps + values.size() < MAX_POINTS) || !Double.isFinite(step)) {
                throw refusal(item, "a range such as 0:2:20 or 3,6,9, of at most " + MAX_POINTS + " points");
            }
            for (int n = 0; n <= steps; n++) {
                values.add(Math.rint((parts[0] + n * step) * 1e9) / 1e9 + 0.0);
            }
        }
        return values.stream().distinct().mapToDouble(Double::doubleValue).toArray();
    }

    private static double parse(String text, String unit, Map<String, Integer> prefixes, String expected) {
        Matcher number = NUMBER.matcher(text.strip().replace('−', '-').toLowerCase(Locale.ROOT));
        if (text.length() < 100 && number.matches()) {
            String prefix = number.group(2).replaceFirst(unit + "$", "");
            Integer exponent = prefix.isEmpty() ? Integer.valueOf(0) : prefixes.get(prefix);
            if (exponent != null) {
                return finite(
                        text,
                        new BigDecimal(number.group(1))
                                .scaleByPowerOfTen(exponent)
                                .doubleValue(),
                        expected);
            }
        }
        throw refusal(text, expected);
    }

    private static double finite(String text, double value, String expected) {
        if (!Double.isFinite(value)) {
            throw refusal(text, expected);
        }
        return value;
    }

    private static BadInput refusal(String text, String expected) {
        return new BadInput("'" + text + "' is not " + expected);
    }
}
