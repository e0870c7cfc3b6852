package lowcrest.waveform.loading;

import java.util.Arrays;

/**
 * The matrix C of interference: unit power on atom j disturbs atom i as much as a noise of C[i][j] would. An atom hears only
 * its neighbours, so each row is kept without the zeros at its ends.
 */
public final class Crosstalk {
    private final int[] firsts;
    private final double[][] bands;

    private Crosstalk(int atoms) {
        firsts = new int[atoms];
        bands = new double[atoms][0];
    }

    /** Returns the crosstalk of atoms that do not disturb each other. */
    public static Crosstalk none(int atoms) {
        return new Crosstalk(atoms);
    }

    /** Copies a square matrix. Its diagonal is zero, unless one entry stands for several atoms that hear each other. */
    public static Crosstalk of(double[][] matrix) {
        Crosstalk crosstalk = new Crosstalk(matrix.length);
        for (int atom = 0; atom < matrix.length; atom++) {
            int first = 0;
            int end = matrix.length;
            while (first < end && matrix[atom][first] == 0) {
                first++;
            }
            while (end > first && matrix[atom][end - 1] == 0) {
                end--;
            }
            crosstalk.firsts[atom] = first;
            crosstalk.bands[atom] = Arrays.copyOfRange(matrix[atom], first, end);
        }
        return crosstalk;
    }

    /** n + Cp: the noise and interference at each atom. */
    double[] disturbance(double[] noise, double[] power) {
        double[] total = noise.clone();
        for (int atom = 0; atom < total.length; atom++) {
            double[] band = bands[atom];
            for (int n = 0; n < band.length; n++) {
                total[atom] += band[n] * power[firsts[atom] + n];
            }
        }
        return total;
    }

    boolean isNone() {
        return Arrays.stream(bands).allMatch(band -> band.length == 0);
    }

    double[][] toMatrix() {
        double[][] matrix = new double[bands.length][bands.length];
        for (int atom = 0; atom < bands.length; atom++) {
            System.arraycopy(bands[atom], 0, matrix[atom], firsts[atom], bands[atom].length);
        }
        return matrix;
    }
}
