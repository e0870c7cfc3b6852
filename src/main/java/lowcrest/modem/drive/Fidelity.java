package lowcrest.modem.drive;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.Profile;

/**
 * Splits an amplifier's output into what a receiver can use and what it cannot. The usable part of each frequency bin is that
 * which is coherent with the ideal signal, |Σ y·x*|² / Σ |x|², so a linear ripple, which the equaliser undoes, is no error.
 * Nor is anything outside the channel.
 *
 * @param distortion the error's power over that of the usable part
 */
record Fidelity(double usefulPower, double distortion) {
    /** The error that float arithmetic can still resolve. */
    static final double LEAST_ERROR = 1e-7;

    /** Compares samples [from, to) of the two signals. */
    static Fidelity of(Profile profile, Samples ideal, Samples emitted, int from, int to) {
        int subcarriers = profile.subcarriers();
        int size = profile.fftSize();
        Fft fft = new Fft(size);
        float[] window = Windows.hann(size);
        Samples x = new Samples(size);
        Samples y = new Samples(size);
        double[][] sums = new double[subcarriers][4];
        int segments = 0;
        for (int at = from; at + size <= to; at += size / 2, segments++) {
            Arithmetic.weight(ideal, at, window, 0, x, 0, size);
            Arithmetic.weight(emitted, at, window, 0, y, 0, size);
            fft.forward(x);
            fft.forward(y);
            for (int k = 0; k < subcarriers; k++) {
                int bin = (k - subcarriers / 2) & (size - 1);
                sums[k][0] += (double) x.re[bin] * x.re[bin] + (double) x.im[bin] * x.im[bin];
                sums[k][1] += (double) y.re[bin] * y.re[bin] + (double) y.im[bin] * y.im[bin];
                sums[k][2] += (double) y.re[bin] * x.re[bin] + (double) y.im[bin] * x.im[bin];
                sums[k][3] += (double) y.im[bin] * x.re[bin] - (double) y.re[bin] * x.im[bin];
            }
        }
        double total = 0;
        double coherent = 0;
        for (double[] bin : sums) {
            total += bin[1];
            coherent += (bin[2] * bin[2] + bin[3] * bin[3]) / (bin[0] + Double.MIN_NORMAL);
        }
        // Each bin's fit has taken one segment's worth of the error.
        double error = Math.max(LEAST_ERROR * total, (total - coherent) * segments / Math.max(1, segments - 1));
        double distortion = error / (total - error);
        return new Fidelity(
                new Correlator().energy(emitted, from, to - from) / (to - from) / (1 + distortion), distortion);
    }
}
