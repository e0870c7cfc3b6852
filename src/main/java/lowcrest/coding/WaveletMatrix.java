package lowcrest.coding;

/**
 * A flat wavelet matrix: rows of ±1 that are orthogonal to each other, and to themselves, at every shift by a multiple of their
 * number. It grows from Sylvester's Hadamard matrix by replacing each pair of rows (a, b) with (a‖b, a‖−b). Fonseca Neto, Lima
 * and de Assis 2020, equations 4 to 6; the rows are also the signatures of Wornell 1996.
 */
public record WaveletMatrix(int rows, int length) {
    public WaveletMatrix {
        if (!exists(rows, length)) {
            throw new IllegalArgumentException("there is no wavelet matrix of " + rows + "x" + length);
        }
    }

    public static boolean exists(int rows, int length) {
        return Integer.bitCount(rows) == 1 && Integer.bitCount(length) == 1 && rows >= 2 && length >= rows;
    }

    /** Such as {@code 2x128}. */
    public String label() {
        return rows + "x" + length;
    }
}
