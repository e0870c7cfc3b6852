package lowcrest.recording;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of a table's columns. */
record TextHeader(List<String> names) {
    static final TextHeader NONE = new TextHeader(List.of());

    private static final Pattern UNIT = Pattern.compile("(?<=\\w) ?[(\\[][^()\\[\\],;]{0,12}[)\\]]");
    /** Names for I and for Q. An {@code i} beside {@code re} and {@code im} is an index. */
    private static final List<List<String>> PAIRS = List.of(
            List.of("re|real|realpart", "im|imag|imaginary|imagpart"),
            List.of("i|inphase|idata", "q|quad|quadrature|qdata"));

    private static final String COUNTER = "t|time|timestamp|seconds|n|no|nr|idx|index|unnamed|row|id";
    private static final String POLAR = "mag|magnitude|abs|phase|angle|arg|db|dbm|power|freq|frequency";

    /** Reads a line as the names of so many columns, even if it is a comment or has another separator. */
    static Optional<TextHeader> parse(String line, char separator, int columns) {
        String bare = UNIT.matcher(
                        line.replaceFirst("^\\s*(#|%|//)+", "").replaceFirst("(?i)^#?in[- ]phase", "inphase"))
                .replaceAll("")
                .replace("#", "n");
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

    /** The columns of I and Q, for each Q that has an I. */
    List<List<Integer>> pairs() {
        for (List<String> pair : PAIRS) {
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

    private List<Integer> columns(String wanted, String unwanted) {
        return IntStream.range(0, names.size())
                .filter(n -> has(n, wanted) && !has(n, unwanted))
                .boxed()
                .toList();
    }

    private boolean has(int column, String words) {
        if (column >= names.size()) {
            return false;
        }
        String name = names.get(column)
                .replaceAll("([a-z])([A-Z])", "$1 $2")
                .toLowerCase(Locale.ROOT)
                .replaceAll("in[-_ ]phase", "inphase");
        return Arrays.stream(name.split("[^a-z]+", -1)).anyMatch(word -> word.matches(words));
    }
}
