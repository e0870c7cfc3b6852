package lowcrest.coding.wavelet;

/**
 * Which rows of a matrix carry symbols, and how often. A group of symbols, one on each row in use, starts every rows × stride
 * chips.
 *
 * @param stride the inverse of the code's rate
 * @param user the only row in use, or {@link #ALL_ROWS}
 */
public record Spreading(WaveletMatrix matrix, int stride, int user) {
    static final int ALL_ROWS = -1;

    /** Every row, at a rate of 1/stride. */
    public static Spreading of(WaveletMatrix matrix, int stride) {
        return new Spreading(matrix, stride, ALL_ROWS);
    }

    public int symbols(int chips) {
        return chips / groupChips() * groupSymbols();
    }

    /** Which is also a symbol's energy, for chips of unit energy. */
    public int chipsPerSymbol() {
        return groupChips() / groupSymbols();
    }

    /** The symbols that add up in one chip. */
    public int terms() {
        return matrix.length() / chipsPerSymbol();
    }

    int groupChips() {
        return matrix.rows() * stride;
    }

    int groupSymbols() {
        return user == ALL_ROWS ? matrix.rows() : 1;
    }
}
