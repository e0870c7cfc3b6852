package lowcrest.coding.wavelet;

import lowcrest.fault.BadInput;

/**
 * A flat wavelet matrix: rows of ±1 that are orthogonal to each other, and to themselves, at every shift by a multiple of their
 * number. It grows from Sylvester's Hadamard matrix by replacing each pair of rows (a, b) with (a‖b, a‖−b). Fonseca Neto, Lima
 * and de Assis 2020, equations 4 to 6; the rows are also the signatures of Wornell 1996.
 *
 * @param mixed whether the pairs are 1, 2, 4, ... rows apart in turn. If not, they are always neighbours, which gives the row sums
 *     of equation 4; but a row is then made of only two of Hadamard's, and a slow fade makes it disturb its own shifts
 */
public record WaveletMatrix(int rows, int length, boolean mixed) {
    public WaveletMatrix {
        if (!exists(rows, length)) {
            throw new BadInput("there is no wavelet matrix of " + rows + "x" + length);
        }
    }

    /** A code's, which is not mixed. */
    public WaveletMatrix(int rows, int length) {
        this(rows, length, /* mixed= */ false);
    }

    /** With two rows it is the same as a code's. */
    public static WaveletMatrix signatures(int users, int length) {
        return new WaveletMatrix(users, length, /* mixed= */ true);
    }

    public static boolean exists(int rows, int length) {
        return Integer.bitCount(rows) == 1 && Integer.bitCount(length) == 1 && rows >= 2 && length >= rows;
    }

    /** The doublings from Hadamard's matrix. */
    int steps() {
        return Integer.numberOfTrailingZeros(length / rows);
    }

    /** How far apart the rows of a pair are, at one of them. */
    int span(int step) {
        return mixed ? 1 << (step % Integer.numberOfTrailingZeros(rows)) : 1;
    }

    /** Such as {@code 2x128}. */
    public String label() {
        return rows + "x" + length;
    }
}
