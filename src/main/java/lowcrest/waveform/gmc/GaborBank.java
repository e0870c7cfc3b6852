package lowcrest.waveform.gmc;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;

/**
 * Gabor synthesis and analysis, with one FFT a row. Atom (l, m) is w[n − lN]·e^(j2π(m − M/2)n/P), for a step of N samples, a
 * period of P, and M subcarriers; n counts from the burst's start. Kliks and Bogucka 2009, equations 1 and 2.
 */
public final class GaborBank {
    private final int subcarriers;
    private final int period;
    private final int step;
    private final Window window;
    private final Fft fft;
    private final Samples folded;
    private final Samples run;

    /** The period is a power of two; it exceeds the subcarriers by the oversampling. */
    public GaborBank(int subcarriers, int period, int step, Window window) {
        this.subcarriers = subcarriers;
        this.period = period;
        this.step = step;
        this.window = window;
        fft = new Fft(period);
        folded = new Samples(period);
        run = new Samples(period);
    }

    /** The length of a burst of so many rows, for a window that starts with its row. */
    public int burstSamples(int rows) {
        return rows == 0 ? 0 : (rows - 1) * step + window.length();
    }

    /** Adds a burst to {@code out}. The symbols lie row after row, lowest frequency first. */
    public void synthesise(Samples symbols, int rows, float gain, Samples out, int at) {
        int half = subcarriers / 2;
        for (int row = 0; row < rows; row++) {
            Arithmetic.scale(symbols, row * subcarriers + half, gain, folded, 0, half);
            folded.clear(half, period - subcarriers);
            Arithmetic.scale(symbols, row * subcarriers, gain, folded, period - half, half);
            fft.inverse(folded);
            int first = row * step + window.start;
            for (int n = first, count; n < first + window.length(); n += count) {
                int phase = n & (period - 1);
                count = Math.min(period - phase, first + window.length() - n);
                Arithmetic.weight(folded, phase, window.samples, n - first, run, 0, count);
                Arithmetic.addScaled(run, 0, 1, out, at + n, count);
            }
        }
    }

    /** Writes one row's inner products with the burst at {@code at}, which is taken to be zero outside its length. */
    public void analyse(Samples in, int at, int length, int row, float gain, Samples spectrum) {
        folded.clear(0, period);
        int first = row * step + window.start;
        int end = Math.min(length, first + window.length());
        for (int n = Math.max(0, first), count; n < end; n += count) {
            int phase = n & (period - 1);
            count = Math.min(period - phase, end - n);
            Arithmetic.weight(in, at + n, window.samples, n - first, run, 0, count);
            Arithmetic.addScaled(run, 0, 1, folded, phase, count);
        }
        fft.forward(folded);
        int half = subcarriers / 2;
        Arithmetic.scale(folded, period - half, gain, spectrum, 0, half);
        Arithmetic.scale(folded, 0, gain, spectrum, half, half);
    }
}
