package lowcrest.io;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A column of a table, and what its header says that it holds.
 *
 * @param index counted from 0
 * @param label its name and its unit; empty without a header
 */
public record Column(int index, String name, String label) {
    private static final Pattern IN_PHASE = Pattern.compile("(?:(?<![a-zA-Z])i|I)[nN](?i)[-_ ]?phase");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^a-zA-Z°]+");
    /** Latin-1's µ arrives as a malformed byte. */
    private static final Pattern TIME_UNIT = Pattern.compile(
            "(?i)(?:^|[ _/(\\[])([pnumµμ\uFFFD]?|pico|nano|micro|milli)s(?:ecs?|econds?)?[)\\]]?$");

    /** By prefix; all the others are spellings of micro. */
    private static final Map<String, Double> NANOSECONDS = Map.of("p", 1e-3, "pico", 1e-3, "n", 1.0, "nano", 1.0, "m", 1e6, "milli", 1e6, "", 1e9);

    /** What a label can name, with the words for it. */
    public enum Quantity {
        RE("(h|tap)?(re|real)(part|h)?"),
        IM("(h|tap)?(im|imag|imaginary)(part|h)?"),
        I("h?i|inphase|idata"),
        Q("h?q|quad|quadrature|qdata"),
        INDEX("n|no|nr|idx|index|unnamed|row|id|^ (k|sample|point|tap|path|sequence)s?(?=( number)? $)"),
        TIME("t|time|timestamp|delays?|tau"),
        FREQUENCY("freq|frequency|[kmg]?hz"),
        DECIBELS("db[a-z]{0,2}"),
        POLAR("mag|magnitude|abs|envelope|power|pwr|psd|gain|phase|angle|arg|theta|phi|deg|degrees?|°|rad|radians?");

        private final Pattern words;

        Quantity(String words) {
            this.words = Pattern.compile("(?:^| )(?:" + words + ") ");
        }
    }

    public boolean is(Quantity quantity) {
        String joined = IN_PHASE.matcher(label).replaceAll(" inphase").replace("dB", " db");
        String words = " " + BETWEEN_WORDS.matcher(joined).replaceAll(" ").strip().toLowerCase(Locale.ROOT) + " ";
        return quantity.words.matcher(words).find() || (quantity == Quantity.TIME && !Double.isNaN(unitNs()));
    }

    /** Whether it is named as an index or a time. */
    public boolean isCounter() {
        return is(Quantity.INDEX) || is(Quantity.TIME);
    }

    /** Whether it is named as a magnitude, a phase, a frequency or the like, which no I or Q is. */
    public boolean isOtherQuantity() {
        return is(Quantity.POLAR) || is(Quantity.DECIBELS) || is(Quantity.FREQUENCY);
    }

    /** Its unit of time in nanoseconds; NaN if it states none. */
    public double unitNs() {
        Matcher unit = TIME_UNIT.matcher(label);
        return unit.find() ? NANOSECONDS.getOrDefault(unit.group(1).toLowerCase(Locale.ROOT), 1e3) : Double.NaN;
    }

    /** Each column that is named Q, after the nearest that is named I. An {@code i} beside {@code re} and {@code im} is an index. */
    public static List<List<Column>> pairs(List<Column> columns) {
        List<List<Column>> pairs = pairs(columns, Quantity.RE, Quantity.IM);
        return pairs.isEmpty() ? pairs(columns, Quantity.I, Quantity.Q) : pairs;
    }

    private static List<List<Column>> pairs(List<Column> columns, Quantity i, Quantity q) {
        List<Column> is = columns.stream().filter(each -> each.is(i) && !each.is(q)).toList();
        return columns.stream()
                .filter(each -> !is.isEmpty() && each.is(q) && !each.is(i))
                .map(second -> List.of(
                        Collections.min(is, Comparator.comparingInt(first -> Math.abs(first.index - second.index))),
                        second))
                .toList();
    }

    /** Their labels, for a message. */
    public static String listed(List<Column> columns) {
        return Text.quoted(columns.stream().map(Column::label).collect(Collectors.joining(", ")));
    }
}
