package lowcrest.recording.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;

/** Parses one cell: a real number, or a complex one such as {@code 1+2i} or {@code 1e-3-2j}. A comma is a decimal mark. */
final class TextNumber {
    /** What a cell holds. */
    enum Kind {
        REAL,
        COMPLEX,
        OTHER
    }

    double re;
    double im;
    private double value;

    /** Sets {@link #re} and {@link #im}, unless the cell is no number. */
    Kind parse(String cell) {
        int end = cell.length() - 1;
        if (end < 0 || "ijIJ".indexOf(cell.charAt(end)) < 0) {
            boolean valid = real(cell);
            re = value;
            im = 0;
            return valid ? Kind.REAL : Kind.OTHER;
        }
        String text = cell.substring(0, end).replace(" ", "").replace("+-", "-").replace("*", "");
        int sign = text.length() - 1;
        while (sign > 0 && !(isSign(text.charAt(sign)) && !isExponent(text.charAt(sign - 1)))) {
            sign--;
        }
        if (sign < 0 || !real(sign == 0 ? "0" : text.substring(0, sign))) {
            return Kind.OTHER;
        }
        re = value;
        // Spreadsheets write 1+i for 1+1i.
        boolean valid = real(text.substring(sign) + (isSign(text.charAt(text.length() - 1)) ? "1" : ""));
        im = value;
        return valid ? Kind.COMPLEX : Kind.OTHER;
    }

    private boolean real(String text) {
        int length = text.length();
        int start = length > 0 && isSign(text.charAt(0)) ? 1 : 0;
        int at = digits(text, start);
        int digits = at - start;
        if (at < length && (text.charAt(at) == '.' || text.charAt(at) == ',')) {
            int end = digits(text, at + 1);
            digits += end - at - 1;
            at = end;
        }
        if (digits == 0) {
            String word = text.substring(start).toLowerCase(Locale.ROOT);
            value = word.equals("nan") ? Double.NaN : (text.startsWith("-") ? -1 : 1) * Double.POSITIVE_INFINITY;
            return word.equals("nan") || word.equals("inf") || word.equals("infinity");
        }
        if (at + 1 < length && isExponent(text.charAt(at))) {
            int first = at + (isSign(text.charAt(at + 1)) ? 2 : 1);
            at = first < length ? digits(text, first) : 0;
        }
        if (at < length) {
            return false;
        }
        value = NumberInput.parseDouble(text.replace(',', '.').replace('D', 'e'), /* useFastParser= */ true);
        return true;
    }

    private static int digits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    private static boolean isSign(char c) {
        return c == '+' || c == '-';
    }

    /** Fortran writes D. */
    private static boolean isExponent(char c) {
        return c == 'e' || c == 'E' || c == 'D';
    }
}
