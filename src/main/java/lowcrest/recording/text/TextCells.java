package lowcrest.recording.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts lines into cells, and finds the mark that parts them. */
final class TextCells {
    private static final List<Character> SEPARATORS = List.of(';', '\t', '|', ',', ' ');
    /** A spreadsheet's #DIV/0! or #N/A is a broken cell, and must not hide its row. */
    private static final Pattern BROKEN = Pattern.compile("#([A-Z/0]+[!?]|N/A|NV|##)");
    /** As in {@code 1 + 2i}. */
    private static final Pattern LOOSE_SIGN = Pattern.compile("(?<! ) ++([+-]) ++(?=[\\d.])");

    private TextCells() {}

    /** Without quotes, brackets, a comment, or empty cells at the end. A space as the separator stands for any run of blanks. */
    static List<String> split(String line, char separator) {
        boolean blanks = separator == ' ';
        String text = blanks && (line.contains("+ ") || line.contains("- "))
                ? LOOSE_SIGN.matcher(line).replaceAll("$1")
                : line;
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int n = 0; n <= text.length(); n++) {
            char c = n < text.length() ? text.charAt(n) : 0;
            quoted ^= c == '"';
            boolean ends = n == text.length() || (!quoted && isComment(text, n));
            if (ends || (!quoted && (c == separator || (blanks && c == '\t')))) {
                String cell = trimmed(text, start, n);
                if (!blanks || !cell.isEmpty()) {
                    cells.add(cell);
                }
                start = n + 1;
            }
            if (ends) {
                break;
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** The one that gives the most numbers and the fewest fragments of numbers. */
    static char separator(List<String> lines) {
        TextNumber number = new TextNumber();
        char best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (char separator : SEPARATORS) {
            double score = 0;
            for (String line : lines) {
                for (String cell : split(line, separator)) {
                    boolean fragment = !cell.isEmpty() && "+-.,0123456789".indexOf(cell.charAt(0)) >= 0;
                    score += number.parse(cell) != TextNumber.Kind.OTHER ? 1 : fragment ? -1.01 : 0;
                }
            }
            if (score > bestScore) {
                best = separator;
                bestScore = score;
            }
        }
        return best;
    }

    private static boolean isComment(String text, int at) {
        char c = text.charAt(at);
        return (c == '%' && at == 0)
                || (c == '#' && !BROKEN.matcher(text).region(at, text.length()).lookingAt());
    }

    private static String trimmed(String text, int from, int to) {
        int start = from;
        int end = to;
        while (start < end && " \t\"'=([".indexOf(text.charAt(start)) >= 0) {
            start++;
        }
        while (start < end && " \t\"')]".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        String cell = text.substring(start, end);
        // To an accountant (5) is −5, so it must not pass for 5.
        boolean bracketed = start > from && text.charAt(start - 1) == '(' && end < to && text.charAt(end) == ')';
        return bracketed && cell.matches("[\\d.,]+") ? "(" + cell + ")" : cell;
    }
}
