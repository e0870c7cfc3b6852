package lowcrest.dsp;

import java.util.ArrayList;
import java.util.List;

/**
 * Power-of-two DFT, X[k] = Σ x[n]·e^(−j2πkn/N), in place and unscaled both ways.
 *
 * <p>Decimation in frequency with Stockham's ordering. The first radix-4 and radix-2 passes leave eight rows, which are
 * then interleaved; from there on every run is at least eight long, so all passes work on whole vectors.
 */
public final class Fft {
    private static final int ROWS = 8;
    /** The row that holds the outputs k ≡ index (mod 8) after the first two passes. */
    private static final int[] ROW_OF_RESIDUE = {0, 2, 4, 6, 1, 3, 5, 7};

    private final int size;
    private final FftPass[] rowPasses;
    private final FftPass[] passes;
    private final Samples scratch;

    public Fft(int size) {
        if (Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("FFT size must be a power of two, got " + size);
        }
        this.size = size;
        scratch = new Samples(size);
        boolean inRows = size >= ROWS * ROWS;
        rowPasses = inRows ? new FftPass[] {FftPass.toRows(4, size), FftPass.toRows(2, size / 4)} : new FftPass[0];
        List<FftPass> rest = new ArrayList<>();
        for (int run = inRows ? ROWS : 1; run < size; ) {
            int radix = size / run >= 4 ? 4 : 2;
            rest.add(FftPass.stockham(radix, size, run));
            run *= radix;
        }
        passes = rest.toArray(new FftPass[0]);
    }

    public int size() {
        return size;
    }

    /** Transforms the first {@link #size} samples. */
    public void forward(Samples x) {
        transform(x.re, x.im);
    }

    /** x[n] = Σ X[k]·e^(j2πkn/N). Exchanging I and Q on both sides of a DFT inverts it. */
    public void inverse(Samples x) {
        transform(x.im, x.re);
    }

    private void transform(float[] re, float[] im) {
        boolean inScratch = rowPasses.length > 0;
        if (inScratch) {
            rowPasses[0].run(re, im, scratch.re, scratch.im, 0);
            for (int at = 0; at < size; at += size / 4) {
                rowPasses[1].run(scratch.re, scratch.im, re, im, at);
            }
            interleaveRows(re, scratch.re);
            interleaveRows(im, scratch.im);
        }
        for (FftPass pass : passes) {
            if (inScratch) {
                pass.run(scratch.re, scratch.im, re, im, 0);
            } else {
                pass.run(re, im, scratch.re, scratch.im, 0);
            }
            inScratch = !inScratch;
        }
        if (inScratch) {
            System.arraycopy(scratch.re, 0, re, 0, size);
            System.arraycopy(scratch.im, 0, im, 0, size);
        }
    }

    private void interleaveRows(float[] rows, float[] out) {
        int length = size / ROWS;
        for (int residue = 0; residue < ROWS; residue++) {
            int row = ROW_OF_RESIDUE[residue] * length;
            for (int n = 0; n < length; n++) {
                out[ROWS * n + residue] = rows[row + n];
            }
        }
    }
}
