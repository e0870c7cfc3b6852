package lowcrest.io;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cell and its number: real, complex such as {@code 1+2i} or {@code (1e-3-2j)}, or else NaN. A comma is a decimal mark. */
public record Cell(String text, boolean isReal, boolean isComplex, double re, double im) {
    static final Cell EMPTY = new Cell("", false, false, Double.NaN, Double.NaN);

    private static final String SIZE = "(?:(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eED][+-]?\\d++)?+|(?i:nan|infinity|inf))";
    private static final String OPEN = "[(\\['\\h]*+";
    private static final String CLOSE = "[)\\]'\\h]*+";
    /** To an accountant (5) is −5, so it must not pass for 5. */
    private static final Pattern REAL = Pattern.compile("(?!\\(.*\\))" + OPEN + "([+-]?" + SIZE + ")" + CLOSE);
    /** Spreadsheets write 1+i for 1+1i, and careless programs 1+-2i. */
    private static final Pattern COMPLEX = Pattern.compile(OPEN + "(?![ijIJ]" + CLOSE + "$)(?:([+-]?" + SIZE
            + ")\\h*+(?=[+-]))?(?:\\+\\h*+)?(-?)\\h*+(" + SIZE + ")?\\*?[ijIJ]" + CLOSE);

    static Cell of(String text) {
        Matcher number = REAL.matcher(text.replace('−', '-'));
        if (number.matches()) {
            return new Cell(text, true, false, value(number.group(1)), 0);
        } else if (!number.usePattern(COMPLEX).matches()) {
            return new Cell(text, false, false, Double.NaN, Double.NaN);
        }
        double im = value(number.group(2) + (number.group(3) == null ? "1" : number.group(3)));
        return new Cell(text, false, true, number.group(1) == null ? 0 : value(number.group(1)), im);
    }

    public boolean isNumber() {
        return isReal || isComplex;
    }

    /** Whether it is a number, or stands for one that is missing or misspelt. */
    boolean isValue() {
        return isNumber() || text.matches("(?i)#.*|N/?A|null|[０-９].*|\\([\\d.,]+\\)");
    }

    private static double value(String text) {
        return switch (text.charAt(text.length() - 1)) {
            case 'n', 'N' -> Double.NaN;
            case 'f', 'F', 'y', 'Y' -> (text.startsWith("-") ? -1 : 1) * Double.POSITIVE_INFINITY;
            default -> NumberInput.parseDouble(text.replace(',', '.').replace('D', 'e'), /* useFastParser= */ true);
        };
    }
}
