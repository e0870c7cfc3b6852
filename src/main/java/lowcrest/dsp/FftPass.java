package lowcrest.dsp;

/**
 * One radix-2 or radix-4 pass of {@link Fft}. Butterfly j reads x[j + k·span], twiddles its output k, and writes it at
 * radix·(j − j mod run) + j mod run + k·run.
 */
final class FftPass {
    private final int radix;
    private final int span;
    private final int run;
    /** For each output k from 1: {@code span} cosines, then {@code span} sines. */
    private final float[] twiddles;

    /** A pass over {@code run} interleaved transforms, which leaves {@code radix·run} interleaved. */
    static FftPass stockham(int radix, int size, int run) {
        return new FftPass(radix, size, run, run);
    }

    /** A pass over one transform, which leaves {@code radix} shorter ones in rows. */
    static FftPass toRows(int radix, int size) {
        return new FftPass(radix, size, size / radix, 1);
    }

    private FftPass(int radix, int size, int run, int interleaved) {
        this.radix = radix;
        this.run = run;
        span = size / radix;
        twiddles = new float[2 * (radix - 1) * span];
        for (int k = 1; k < radix; k++) {
            for (int j = 0; j < span; j++) {
                double angle = -2 * Math.PI * k * (j - j % interleaved) / size;
                twiddles[(2 * k - 2) * span + j] = (float) Math.cos(angle);
                twiddles[(2 * k - 1) * span + j] = (float) Math.sin(angle);
            }
        }
    }

    void run(float[] re, float[] im, float[] outRe, float[] outIm, int at) {
        if (!Simd.ENABLED || run < Simd.MAX_LANES) {
            runScalar(re, im, outRe, outIm, at);
        } else if (radix == 4) {
            VectorFftPass.radix4(re, im, outRe, outIm, at, span, run, twiddles);
        } else {
            VectorFftPass.radix2(re, im, outRe, outIm, at, span, run, twiddles);
        }
    }

    void runScalar(float[] re, float[] im, float[] outRe, float[] outIm, int at) {
        for (int j = 0; j < span; j++) {
            int a = at + j;
            int b = a + span;
            int to = at + radix * (j & -run) + (j & (run - 1));
            if (radix == 2) {
                outRe[to] = re[a] + re[b];
                outIm[to] = im[a] + im[b];
                twiddle(re[a] - re[b], im[a] - im[b], j, outRe, outIm, to + run);
            } else {
                int c = b + span;
                int d = c + span;
                float evenRe = re[a] + re[c];
                float evenIm = im[a] + im[c];
                float oddRe = re[b] + re[d];
                float oddIm = im[b] + im[d];
                float acRe = re[a] - re[c];
                float acIm = im[a] - im[c];
                float bdRe = re[b] - re[d];
                float bdIm = im[b] - im[d];
                outRe[to] = evenRe + oddRe;
                outIm[to] = evenIm + oddIm;
                twiddle(acRe + bdIm, acIm - bdRe, j, outRe, outIm, to + run);
                twiddle(evenRe - oddRe, evenIm - oddIm, 2 * span + j, outRe, outIm, to + 2 * run);
                twiddle(acRe - bdIm, acIm + bdRe, 4 * span + j, outRe, outIm, to + 3 * run);
            }
        }
    }

    private void twiddle(float i, float q, int index, float[] outRe, float[] outIm, int to) {
        float c = twiddles[index];
        float s = twiddles[index + span];
        outRe[to] = i * c - q * s;
        outIm[to] = i * s + q * c;
    }
}
