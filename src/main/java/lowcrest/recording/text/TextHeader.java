package lowcrest.recording.text;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The names of a table's columns. */
final class TextHeader {
    private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+(?:#|%|//)++");
    private static final Pattern UNIT = Pattern.compile("(?<=\\w) ?[(\\[][^()\\[\\],;]{0,12}[)\\]]");
    private static final Pattern IN_PHASE = Pattern.compile("(?:(?<![a-zA-Z])i|I)[nN](?i)[-_ ]?phase");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^a-zA-Z]+");

    /** Names for I and for Q. An {@code i} beside {@code re} and {@code im} is an index. */
    private static final List<List<Set<String>>> PAIRS = List.of(
            List.of(words("re real realpart"), words("im imag imaginary imagpart")),
            List.of(words("i inphase idata"), words("q quad quadrature qdata")));

    private static final Set<String> COUNTER = words("t time timestamp seconds n no nr idx index unnamed row id");
    private static final Set<String> POLAR = words("mag magnitude abs phase angle arg db dbm power freq frequency");

    static final TextHeader NONE = new TextHeader(List.of());

    private final List<String> names;
    private final List<Set<String>> words;
    private final List<List<Integer>> pairs;

    private TextHeader(List<String> names) {
        this.names = names;
        words = names.stream().map(TextHeader::words).toList();
        pairs = findPairs();
    }

    /** Reads a line as the names of so many columns, even if it is a comment or has another separator. */
    static Optional<TextHeader> parse(String line, char separator, int columns) {
        String uncommented = COMMENT_MARK.matcher(line).replaceFirst("").replaceFirst("(?i)^in[- ]phase", "inphase");
        String bare = UNIT.matcher(uncommented).replaceAll("").replace("#", "n");
        for (char mark : List.of(separator, ',', ';', '\t', ' ')) {
            List<String> names = TextCells.split(bare, mark);
            if (names.size() == columns || (names.size() > columns && mark == separator && mark != ' ')) {
                return Optional.of(new TextHeader(names));
            }
        }
        // R and pandas may leave the index without a cell of its own.
        TextHeader shifted =
                new TextHeader(TextCells.split(separator == ' ' ? "n " + bare : separator + bare, separator));
        return shifted.names.size() == columns && !shifted.pairs().isEmpty() ? Optional.of(shifted) : Optional.empty();
    }

    List<String> names() {
        return names;
    }

    /** The columns of I and Q, for each Q that has an I. */
    List<List<Integer>> pairs() {
        return pairs;
    }

    private List<List<Integer>> findPairs() {
        for (List<Set<String>> pair : PAIRS) {
            List<Integer> is = columns(pair.get(0), pair.get(1));
            List<Integer> qs = columns(pair.get(1), pair.get(0));
            if (!is.isEmpty() && !qs.isEmpty()) {
                return qs.stream()
                        .map(q -> List.of(Collections.min(is, Comparator.comparingInt(i -> Math.abs(i - q))), q))
                        .toList();
            }
        }
        return List.of();
    }

    boolean isCounter(int column) {
        return has(column, COUNTER);
    }

    /** Whether it is a magnitude, a phase or the like. */
    boolean isOtherQuantity(int column) {
        return has(column, POLAR);
    }

    /** By its number from 0, or its name; −1 if there is none. */
    int find(String choice) {
        if (choice.matches("\\d{1,4}")) {
            return Integer.parseInt(choice);
        }
        return names.contains(choice)
                ? names.indexOf(choice)
                : IntStream.range(0, names.size())
                        .filter(n -> names.get(n).equalsIgnoreCase(choice))
                        .findFirst()
                        .orElse(-1);
    }

    private List<Integer> columns(Set<String> wanted, Set<String> unwanted) {
        return IntStream.range(0, names.size())
                .filter(n -> has(n, wanted) && !has(n, unwanted))
                .boxed()
                .toList();
    }

    private boolean has(int column, Set<String> any) {
        return column < names.size() && !Collections.disjoint(words.get(column), any);
    }

    private static Set<String> words(String name) {
        return BETWEEN_WORDS
                .splitAsStream(IN_PHASE.matcher(name).replaceAll(" inphase"))
                .map(word -> word.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }
}
