package lowcrest.dsp.transform;

import lowcrest.dsp.Simd;

/**
 * One radix-2 or radix-4 pass of {@link Fft}. Butterfly j reads x[j + k·span], twiddles its output k, and writes it at
 * radix·(j − j mod group) + j mod group + k·group.
 */
final class FftPass {
    private final int radix;
    private final int span;
    private final int group;

    /** For each group of butterflies, and each output k from 1: a group of cosines, then one of sines. */
    private final float[] twiddles;

    /** @param done the product of the radices before this one */
    FftPass(int radix, int size, int group, int done) {
        this.radix = radix;
        this.group = group;
        span = size / radix;
        twiddles = new float[2 * size];
        for (int j = 0; j < span; j++) {
            int n = j / group / done * group + j % group;
            for (int k = 1; k < radix; k++) {
                double angle = -2 * Math.PI * k * n * done / size;
                twiddles[twiddleAt(j, k)] = (float) Math.cos(angle);
                twiddles[twiddleAt(j, k) + group] = (float) Math.sin(angle);
            }
        }
    }

    void run(float[] re, float[] im, int from, float[] outRe, float[] outIm) {
        if (!Simd.ENABLED || group == 1) {
            runScalar(re, im, from, outRe, outIm);
            return;
        }
        for (int lane = 0; lane < group; lane += VectorFft.WIDTH) {
            if (radix == 4) {
                VectorFft.radix4(re, im, from, outRe, outIm, lane, span, twiddles);
            } else {
                VectorFft.radix2(re, im, from, outRe, outIm, lane, span, twiddles);
            }
        }
    }

    void runScalar(float[] re, float[] im, int from, float[] outRe, float[] outIm) {
        for (int j = 0; j < span; j++) {
            int a = from + j;
            int b = a + span;
            int to = radix * (j & -group) + (j & (group - 1));
            if (radix == 2) {
                outRe[to] = re[a] + re[b];
                outIm[to] = im[a] + im[b];
                twiddle(re[a] - re[b], im[a] - im[b], twiddleAt(j, 1), outRe, outIm, to + group);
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
                twiddle(acRe + bdIm, acIm - bdRe, twiddleAt(j, 1), outRe, outIm, to + group);
                twiddle(evenRe - oddRe, evenIm - oddIm, twiddleAt(j, 2), outRe, outIm, to + 2 * group);
                twiddle(acRe - bdIm, acIm + bdRe, twiddleAt(j, 3), outRe, outIm, to + 3 * group);
            }
        }
    }

    private int twiddleAt(int j, int k) {
        return 2 * radix * (j & -group) + (j & (group - 1)) + 2 * (k - 1) * group;
    }

    private void twiddle(float i, float q, int index, float[] outRe, float[] outIm, int to) {
        float c = twiddles[index];
        float s = twiddles[index + group];
        outRe[to] = i * c - q * s;
        outIm[to] = i * s + q * c;
    }
}
