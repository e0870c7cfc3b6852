package lowcrest.lab.papers.study;

import java.util.stream.IntStream;
import lowcrest.coding.wavelet.Spreader;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.dsp.Samples;

/** A wavelet matrix's rows, as the link's spreader really sends them. */
public final class Signatures {
    private Signatures() {}

    /** Returns the rows, each as the chips that the spreader sends for one symbol alone. */
    public static int[][] rows(WaveletMatrix matrix) {
        int length = matrix.length();
        int[][] rows = new int[matrix.rows()][];
        for (int row = 0; row < rows.length; row++) {
            Samples symbols = new Samples(length);
            symbols.re[row] = (float) Math.sqrt(length);
            Samples chips = new Samples(length);
            new Spreader().spread(Spreading.of(matrix, 1), symbols, chips, length);
            rows[row] =
                    IntStream.range(0, length).map(n -> Math.round(chips.re[n])).toArray();
        }
        return rows;
    }

    /** Counts the inner products that break orthogonality, over all pairs of rows and all shifts by a multiple of the number of rows. */
    public static long flaws(int[][] rows) {
        int length = rows[0].length;
        long flaws = 0;
        for (int a = 0; a < rows.length; a++) {
            for (int b = 0; b < rows.length; b++) {
                for (int shift = 0; shift < length; shift += rows.length) {
                    int sum = 0;
                    for (int n = shift; n < length; n++) {
                        sum += rows[a][n] * rows[b][n - shift];
                    }
                    flaws += sum == (a == b && shift == 0 ? length : 0) ? 0 : 1;
                }
            }
        }
        return flaws;
    }
}
