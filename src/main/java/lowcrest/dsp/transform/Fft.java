package lowcrest.dsp.transform;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import lowcrest.dsp.Samples;

/**
 * Power-of-two DFT, X[k] = Σ x[n]·e^(−j2πkn/N), unscaled both ways.
 *
 * <p>Decimation in frequency, in Pease's constant geometry, on groups of eight neighbouring samples: so every pass works on whole
 * vectors at steady strides. That leaves an 8-point DFT to do within each group. The groups are put in order and transposed into
 * eight rows, and those DFTs are done down the columns.
 */
public final class Fft implements Dft {
    static final int GROUP = 8;

    /** The tables of larger transforms are not kept. All those up to this size take 7 MB together. */
    private static final int LARGEST_SHARED = 1 << 16;

    private static final Map<Integer, Tables> SHARED = new ConcurrentHashMap<>();

    /** What never changes, and so serves every transform of one size. */
    private static final class Tables {
        final FftPass[] passes;
        final int[] places;

        Tables(int size) {
            int group = group(size);
            places = new int[size / group];
            passes = new FftPass[(Integer.numberOfTrailingZeros(places.length) + 1) / 2];
            for (int p = 0, done = 1; p < passes.length; p++) {
                int radix = Integer.numberOfTrailingZeros(places.length / done) % 2 == 0 ? 4 : 2;
                passes[p] = new FftPass(radix, size, group, done);
                for (int k = 0; k < places.length; k++) {
                    places[k] += k / done % radix * (size / done / radix);
                }
                done *= radix;
            }
        }
    }

    private final int size;
    private final int group;
    private final FftPass[] passes;

    /** Where the passes leave the group of each frequency. */
    private final int[] places;

    private final Samples[] scratch;

    public Fft(int size) {
        if (Integer.bitCount(size) != 1) {
            throw new IllegalArgumentException("FFT size must be a power of two, got " + size);
        }
        this.size = size;
        group = group(size);
        scratch = new Samples[] {new Samples(size), new Samples(size)};
        Tables tables = size <= LARGEST_SHARED ? SHARED.computeIfAbsent(size, Tables::new) : new Tables(size);
        passes = tables.passes;
        places = tables.places;
    }

    private static int group(int size) {
        return size >= GROUP * GROUP ? GROUP : 1;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void forward(Samples x) {
        forward(x, 0, x, 0);
    }

    /** From any run to any other, or the same. */
    public void forward(Samples x, int from, Samples y, int at) {
        transform(x.re, x.im, from, y.re, y.im, at);
    }

    @Override
    public void inverse(Samples x) {
        inverse(x, 0, x, 0);
    }

    /** Exchanging I and Q on both sides of a DFT inverts it. */
    public void inverse(Samples x, int from, Samples y, int at) {
        transform(x.im, x.re, from, y.im, y.re, at);
    }

    private void transform(float[] re, float[] im, int from, float[] outRe, float[] outIm, int at) {
        for (int p = 0; p < passes.length; p++) {
            Samples next = scratch[p & 1];
            passes[p].run(re, im, from, next.re, next.im);
            re = next.re;
            im = next.im;
            from = 0;
        }
        if (group == 1) {
            for (int k = 0; k < size; k++) {
                outRe[at + k] = re[from + places[k]];
                outIm[at + k] = im[from + places[k]];
            }
        } else {
            Samples rows = scratch[passes.length & 1];
            FftColumns.transpose(re, places, rows.re);
            FftColumns.transpose(im, places, rows.im);
            FftColumns.transform(rows.re, rows.im, places.length, outRe, outIm, at);
        }
    }
}
