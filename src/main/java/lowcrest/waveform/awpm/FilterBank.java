package lowcrest.waveform.awpm;

import lowcrest.dsp.Samples;
import lowcrest.waveform.PacketTree;

/**
 * Periodised two-channel filter banks, in the DFT domain. A node of width w joins its children's spectra A and B as X[k] =
 * F[k]·A[k mod w/2] + G[k]·B[k mod w/2], with F(ω) = m(ω) and G(ω) = e^(−jω)·m*(ω + π): a unitary butterfly on each pair of bins
 * w/2 apart.
 */
final class FilterBank {
    /** Each child's filter, by log₂ of the node's width. */
    private final Samples[] lower;

    private final Samples[] upper;

    FilterBank(Basis basis, int subcarriers) {
        ScalingFilter filter = new ScalingFilter(basis.wavelet());
        lower = new Samples[Integer.numberOfTrailingZeros(subcarriers) + 1];
        upper = new Samples[lower.length];
        for (int log2 = 0; log2 < lower.length; log2++) {
            int width = 1 << log2;
            // Real filters work in DFT order, which at the root is ours with the halves exchanged.
            boolean exchanged = basis.real() && width == subcarriers;
            double firstOmega = basis.real() ? (exchanged ? -Math.PI : 0) : Math.PI / width - Math.PI / 2;
            Samples low = new Samples(width);
            Samples high = new Samples(width);
            for (int k = 0; k < width; k++) {
                double omega = firstOmega + 2 * Math.PI * k / width;
                set(low, k, filter.amplitude(omega), filter.phaseRad(omega));
                set(high, k, filter.amplitude(omega + Math.PI), -omega - filter.phaseRad(omega + Math.PI));
            }
            lower[log2] = exchanged ? high : low;
            upper[log2] = exchanged ? low : high;
        }
    }

    /** From the leaves' spectra up to that of the node at {@code at}. */
    void join(PacketTree tree, Samples x, int at, int width) {
        if (tree.widthAt(at) == width) {
            return;
        }
        int half = width / 2;
        join(tree, x, at, half);
        join(tree, x, at + half, half);
        Samples f = lower[Integer.numberOfTrailingZeros(width)];
        Samples g = upper[Integer.numberOfTrailingZeros(width)];
        for (int k = 0; k < half; k++) {
            butterfly(x, at + k, at + k + half, 1, f, k, g, k, f, k + half, g, k + half);
        }
    }

    /** Undoes {@link #join}. */
    void split(PacketTree tree, Samples x, int at, int width) {
        if (tree.widthAt(at) == width) {
            return;
        }
        int half = width / 2;
        Samples f = lower[Integer.numberOfTrailingZeros(width)];
        Samples g = upper[Integer.numberOfTrailingZeros(width)];
        for (int k = 0; k < half; k++) {
            butterfly(x, at + k, at + k + half, -1, f, k, f, k + half, g, k, g, k + half);
        }
        split(tree, x, at, half);
        split(tree, x, at + half, half);
    }

    /** What {@link #split} does to the powers of uncorrelated bins. */
    void splitPowers(PacketTree tree, float[] powers, int at, int width) {
        if (tree.widthAt(at) == width) {
            return;
        }
        int half = width / 2;
        Samples f = lower[Integer.numberOfTrailingZeros(width)];
        for (int k = 0; k < half; k++) {
            float first = powers[at + k];
            float second = powers[at + k + half];
            powers[at + k] = f.power(k) * first + f.power(k + half) * second;
            powers[at + k + half] = f.power(k + half) * first + f.power(k) * second;
        }
        splitPowers(tree, powers, at, half);
        splitPowers(tree, powers, at + half, half);
    }

    /** (x[p], x[q]) ← (a[i]·x[p] + b[j]·x[q], c[k]·x[p] + d[l]·x[q]); a sign of −1 conjugates the four weights. */
    private static void butterfly(
            Samples x, int p, int q, int sign, Samples a, int i, Samples b, int j, Samples c, int k, Samples d, int l) {
        float pRe = x.re[p];
        float pIm = x.im[p];
        float qRe = x.re[q];
        float qIm = x.im[q];
        x.re[p] = a.re[i] * pRe + b.re[j] * qRe - sign * (a.im[i] * pIm + b.im[j] * qIm);
        x.im[p] = a.re[i] * pIm + b.re[j] * qIm + sign * (a.im[i] * pRe + b.im[j] * qRe);
        x.re[q] = c.re[k] * pRe + d.re[l] * qRe - sign * (c.im[k] * pIm + d.im[l] * qIm);
        x.im[q] = c.re[k] * pIm + d.re[l] * qIm + sign * (c.im[k] * pRe + d.im[l] * qRe);
    }

    private static void set(Samples filter, int k, double amplitude, double phaseRad) {
        filter.re[k] = (float) (amplitude * Math.cos(phaseRad));
        filter.im[k] = (float) (amplitude * Math.sin(phaseRad));
    }
}
