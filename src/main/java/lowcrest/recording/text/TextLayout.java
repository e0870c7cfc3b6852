package lowcrest.recording.text;

import java.util.List;

/**
 * Where a table's samples are.
 *
 * @param firstLine the first that holds samples, from 1
 * @param width the most cells that a row may have
 * @param i the column of I, or of complex numbers
 * @param q the column of Q, if the form has one
 * @param counter a column that must hold a number in every row, as an index does; or −1
 * @param header the cells of the header, which may come again where files were joined
 */
record TextLayout(
        char separator, long firstLine, Form form, int width, int i, int q, int counter, List<String> header) {
    /** How the samples are arranged. */
    enum Form {
        TWO_COLUMNS,
        COMPLEX_COLUMN,
        /** Every cell is a sample. */
        COMPLEX_ROW,
        /** The cells are I and Q in turn. */
        INTERLEAVED;

        boolean hasLongRows() {
            return this == COMPLEX_ROW || this == INTERLEAVED;
        }
    }
}
