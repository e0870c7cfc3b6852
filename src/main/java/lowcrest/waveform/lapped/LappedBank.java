package lowcrest.waveform.lapped;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.front.FrontEqualizer;

/**
 * An extended lapped transform for complex signals, with one FFT a row. Subchannel m carries a real value on
 * p[n]·e^(j(m + ½)(n + (P + 1)/2)π/P)/√P, for rows P samples apart. The real parts are the cosine bank of Wornell 1996, section
 * IV-G, and the imaginary parts its sine twin; together they keep +f apart from −f, so a subchannel meets one gain. Subcarrier k
 * of M has its I on subchannel 2k − M − 1 and its Q on the next.
 */
public final class LappedBank {
    /** A subcarrier's power spectrum, on the front equaliser's grid. */
    final float[] spectrum;

    private final int subcarriers;
    private final int step;
    private final int period;
    private final Fft fft;

    /** The prototype, with the sign that the half-bin shift has reached in each period. */
    private final float[] window;

    /** That shift over one period, and its conjugate. */
    private final Samples up;

    private final Samples down;

    /** Each subchannel's phase at a row's start, from the lowest. */
    private final Samples phases;

    private final Samples folded;
    private final Samples run;

    /** @param step P, a power of two; it exceeds the subcarriers by the oversampling */
    public LappedBank(int subcarriers, int step, int overlap) {
        this.subcarriers = subcarriers;
        this.step = step;
        period = 2 * step;
        fft = new Fft(period);
        window = LappedWindow.of(overlap, step);
        float[] own = FrontEqualizer.spectrum(window, step);
        // A subcarrier's two subchannels lie a quarter of its width, which is one point of the grid, to either side.
        spectrum = new float[own.length];
        Arithmetic.addScaled(own, 1, 0.5f, spectrum, 0, own.length - 1);
        Arithmetic.addScaled(own, 0, 0.5f, spectrum, 1, own.length - 1);
        for (int n = 0; n < window.length; n++) {
            window[n] *= (float) ((n / period % 2 == 0 ? 1 : -1) / Math.sqrt(step));
        }
        up = new Samples(period);
        down = new Samples(period);
        for (int n = 0; n < period; n++) {
            up.re[n] = down.re[n] = (float) Math.cos(Math.PI * n / period);
            up.im[n] = (float) Math.sin(Math.PI * n / period);
            down.im[n] = -up.im[n];
        }
        phases = new Samples(2 * subcarriers);
        for (int s = 0; s < 2 * subcarriers; s++) {
            double angleRad = (s - subcarriers - 0.5) * (step + 1) * Math.PI / period;
            phases.re[s] = (float) Math.cos(angleRad);
            phases.im[s] = (float) Math.sin(angleRad);
        }
        folded = new Samples(period);
        run = new Samples(period);
    }

    /** The samples of one row. */
    public int length() {
        return window.length;
    }

    /** Adds a burst to {@code out}. The symbols lie row after row, lowest frequency first. */
    public void synthesise(Samples symbols, int rows, float gain, Samples out, int at) {
        for (int row = 0; row < rows; row++) {
            folded.clear(0, period);
            for (int s = 0; s < 2 * subcarriers; s++) {
                float value = gain * (s % 2 == 0 ? symbols.re : symbols.im)[row * subcarriers + s / 2];
                folded.re[bin(s)] = value * phases.re[s];
                folded.im[bin(s)] = value * phases.im[s];
            }
            fft.inverse(folded);
            Arithmetic.multiply(folded, 0, period, up, 1, 0);
            for (int n = 0; n < window.length; n += period) {
                Arithmetic.weight(folded, 0, window, n, run, 0, period);
                Arithmetic.addScaled(run, 0, 1, out, at + row * step + n, period);
            }
        }
    }

    /** Writes the symbols of the row that starts at {@code at}. */
    public void analyse(Samples in, int at, float gain, Samples symbols) {
        folded.clear(0, period);
        for (int n = 0; n < window.length; n += period) {
            Arithmetic.weight(in, at + n, window, n, run, 0, period);
            Arithmetic.addScaled(run, 0, 1, folded, 0, period);
        }
        Arithmetic.multiply(folded, 0, period, down, gain, 0);
        fft.forward(folded);
        for (int s = 0; s < 2 * subcarriers; s++) {
            (s % 2 == 0 ? symbols.re : symbols.im)[s / 2] =
                    folded.re[bin(s)] * phases.re[s] + folded.im[bin(s)] * phases.im[s];
        }
    }

    private int bin(int subchannel) {
        return (subchannel - subcarriers - 1) & (period - 1);
    }
}
