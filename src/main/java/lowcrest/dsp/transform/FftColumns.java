package lowcrest.dsp.transform;

import lowcrest.dsp.Simd;

/** The end of an {@link Fft}: its groups become the columns of eight rows, and each column takes an 8-point DFT. */
final class FftColumns {
    static final float ROOT_HALF = (float) Math.sqrt(0.5);

    private FftColumns() {}

    /** Column k is the group at {@code places[k]}. */
    static void transpose(float[] x, int[] places, float[] rows) {
        if (Simd.ENABLED && VectorFft.WIDTH == Fft.GROUP) {
            VectorTranspose.columns(x, places, rows);
            return;
        }
        for (int row = 0; row < Fft.GROUP; row++) {
            for (int k = 0; k < places.length; k++) {
                rows[row * places.length + k] = x[places[k] + row];
            }
        }
    }

    /** The even outputs are the 4-point DFT of the sums of rows four apart, and the odd ones that of their twiddled differences. */
    static void transform(float[] re, float[] im, int width, float[] outRe, float[] outIm, int at) {
        if (Simd.ENABLED) {
            VectorFft.evenRows(re, im, width, outRe, outIm, at);
            VectorFft.oddRows(re, im, width, outRe, outIm, at);
        } else {
            transformScalar(re, im, width, outRe, outIm, at);
        }
    }

    static void transformScalar(float[] re, float[] im, int width, float[] outRe, float[] outIm, int at) {
        int half = 4 * width;
        for (int a = 0, b = width, c = 2 * width, d = 3 * width; a < width; a++, b++, c++, d++) {
            fourPoint(
                    re[a] + re[a + half],
                    im[a] + im[a + half],
                    re[b] + re[b + half],
                    im[b] + im[b + half],
                    re[c] + re[c + half],
                    im[c] + im[c + half],
                    re[d] + re[d + half],
                    im[d] + im[d + half],
                    outRe,
                    outIm,
                    at + a,
                    2 * width);
            float bRe = ROOT_HALF * (re[b] - re[b + half]);
            float bIm = ROOT_HALF * (im[b] - im[b + half]);
            float dRe = ROOT_HALF * (re[d] - re[d + half]);
            float dIm = ROOT_HALF * (im[d] - im[d + half]);
            fourPoint(
                    re[a] - re[a + half],
                    im[a] - im[a + half],
                    bRe + bIm,
                    bIm - bRe,
                    im[c] - im[c + half],
                    re[c + half] - re[c],
                    dIm - dRe,
                    -dRe - dIm,
                    outRe,
                    outIm,
                    at + b,
                    2 * width);
        }
    }

    private static void fourPoint(
            float aRe,
            float aIm,
            float bRe,
            float bIm,
            float cRe,
            float cIm,
            float dRe,
            float dIm,
            float[] re,
            float[] im,
            int at,
            int step) {
        re[at] = (aRe + cRe) + (bRe + dRe);
        im[at] = (aIm + cIm) + (bIm + dIm);
        re[at + step] = (aRe - cRe) + (bIm - dIm);
        im[at + step] = (aIm - cIm) - (bRe - dRe);
        re[at + 2 * step] = (aRe + cRe) - (bRe + dRe);
        im[at + 2 * step] = (aIm + cIm) - (bIm + dIm);
        re[at + 3 * step] = (aRe - cRe) - (bIm - dIm);
        im[at + 3 * step] = (aIm - cIm) + (bRe - dRe);
    }
}
