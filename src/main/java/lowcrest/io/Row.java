package lowcrest.io;

import java.util.List;

/** A line of a table, counted from 1, or a piece cut from a long one. Its cells omit a comment, and empty ones at the end. */
public record Row(long line, String text, List<Cell> cells, boolean isCut) {
    public Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.EMPTY;
    }

    /** For a message: its line, and the start of its text. */
    public String place() {
        return "line " + line + ", '" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
    }

    /** Whether one of its first so many filled cells is a value. */
    boolean hasValue(int within) {
        return cells.stream().filter(c -> !c.text().isEmpty()).limit(within).anyMatch(Cell::isValue);
    }
}
