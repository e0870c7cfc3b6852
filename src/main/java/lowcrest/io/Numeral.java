package lowcrest.io;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The number in a cell: real, or complex such as {@code 1+2i} and {@code (1e-3-2j)}. A comma is a decimal mark. */
public record Numeral(double re, double im, boolean isComplex) {
    private static final String SIZE = "(?:(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eED][+-]?\\d++)?+|(?i:nan|infinity|inf))";
    private static final String OPEN = "[(\\['\\h]*+";
    private static final String CLOSE = "[)\\]'\\h]*+";
    /** To an accountant (5) is −5, so it must not pass for 5. */
    private static final Pattern REAL = Pattern.compile("(?!\\(.*\\))" + OPEN + "([+-]?" + SIZE + ")" + CLOSE);
    /** Spreadsheets write 1+i for 1+1i, and careless programs 1+-2i. */
    private static final Pattern COMPLEX = Pattern.compile(OPEN + "(?![ijIJ]" + CLOSE + "$)(?:([+-]?" + SIZE
            + ")\\h*+(?=[+-]))?(?:\\+\\h*+)?(-?)\\h*+(" + SIZE + ")?\\*?[ijIJ]" + CLOSE);

    /** Null if the cell holds anything else. */
    static @Nullable Numeral of(String cell) {
        String text = cell.replace('−', '-');
        Matcher real = REAL.matcher(text);
        if (real.matches()) {
            return new Numeral(value(real.group(1)), 0, /* isComplex= */ false);
        }
        Matcher complex = COMPLEX.matcher(text);
        return complex.matches()
                ? new Numeral(
                        complex.group(1) == null ? 0 : value(complex.group(1)),
                        value(complex.group(2) + (complex.group(3) == null ? "1" : complex.group(3))),
                        /* isComplex= */ true)
                : null;
    }

    private static double value(String text) {
        return switch (text.charAt(text.length() - 1)) {
            case 'n', 'N' -> Double.NaN;
            case 'f', 'F', 'y', 'Y' -> (text.startsWith("-") ? -1 : 1) * Double.POSITIVE_INFINITY;
            default -> NumberInput.parseDouble(text.replace(',', '.').replace('D', 'e'), /* useFastParser= */ true);
        };
    }
}
