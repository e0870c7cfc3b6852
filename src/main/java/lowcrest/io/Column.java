package lowcrest.io;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** A column of a table, counted from 0, with its cell in each line of the header: a name, and perhaps a unit. */
public record Column(int index, List<String> names) {
    public static final Pattern INDEX = words("n|no|nr|idx|index|unnamed|row|id|^ (k|sample|point|tap|path)s?(?= $)");
    public static final Pattern FREQUENCY = words("freq|frequency|[kmg]?hz");
    public static final Pattern DECIBELS = words("db[a-z]{0,2}");
    public static final Pattern POLAR = words(
            "mag|magnitude|abs|envelope|power|pwr|psd|gain|phase|angle|arg|theta|phi|deg|degrees?|°|rad|radians?");

    private static final Pattern TIME = words("t|time|timestamp|delays?|tau");
    private static final Pattern RE = words("(h|tap)?(re|real)(part|h)?");
    private static final Pattern IM = words("(h|tap)?(im|imag|imaginary)(part|h)?");
    private static final Pattern I = words("h?i|inphase|idata");
    private static final Pattern Q = words("h?q|quad|quadrature|qdata");
    private static final Pattern IN_PHASE = Pattern.compile("(?:(?<![a-zA-Z])i|I)[nN](?i)[-_ ]?phase");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^a-zA-Z°]+");
    /** In steps of a thousand. Latin-1's µ arrives as a malformed byte. */
    private static final List<String> PREFIXES = List.of("p|pico", "n|nano", "[uµμ\uFFFD]|micro", "m|milli", "");

    @Override
    public String toString() {
        return String.join(" ", names).strip();
    }

    /** Whether its header has one of these words. */
    public boolean is(Pattern words) {
        return names.stream()
                .map(name -> IN_PHASE.matcher(name).replaceAll(" inphase").replace("dB", " db"))
                .map(name -> " " + BETWEEN_WORDS.matcher(name).replaceAll(" ").strip() + " ")
                .anyMatch(words.asPredicate());
    }

    public boolean isTime() {
        return is(TIME) || unitNs() > 0;
    }

    /** Its unit of time in nanoseconds; 0 if it states none. */
    public double unitNs() {
        for (int n = 0; n < PREFIXES.size(); n++) {
            if (toString().matches("(?i)(.*[ _/(\\[])?(" + PREFIXES.get(n) + ")s(ecs?|econds?)?([)\\]].*)?")) {
                return Math.pow(1000, n - 1);
            }
        }
        return 0;
    }

    /** Each column that is named Q, after the nearest that is named I. An {@code i} beside {@code re} and {@code im} is an index. */
    public static List<List<Column>> pairs(List<Column> all) {
        List<List<Column>> pairs = pairs(all, RE, IM);
        return pairs.isEmpty() ? pairs(all, I, Q) : pairs;
    }

    private static List<List<Column>> pairs(List<Column> all, Pattern i, Pattern q) {
        List<Column> is = all.stream().filter(c -> c.is(i) && !c.is(q)).toList();
        return all.stream()
                .filter(c -> !is.isEmpty() && c.is(q) && !c.is(i))
                .map(c -> List.of(Collections.min(is, Comparator.comparingInt(o -> Math.abs(o.index - c.index))), c))
                .toList();
    }

    private static Pattern words(String any) {
        return Pattern.compile("(?i)(?:^| )(?:" + any + ") ");
    }
}
