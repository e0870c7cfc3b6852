package lowcrest.amplifier.learn;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.transform.Fft;

/**
 * Makes an excerpt: the DFT of a short run of samples under a flat-topped window. The receiver applies it to what it heard, and the sender
 * to what it sent, so that the channel between them is one gain for each bin. An instance serves one thread.
 */
public final class ExcerptTransform {
    /** The run's length in chips, and so the number of bins in the channel. */
    public static final int BINS = 512;

    /** Long enough that a path delayed by a few chips meets nearly the same window. */
    private static final int TAPER_CHIPS = 48;

    private final Fft fft;
    private final float[] window;
    private final Samples spectrum;

    public ExcerptTransform(int oversample) {
        fft = new Fft(BINS * oversample);
        window = Windows.flatTop(fft.size(), TAPER_CHIPS * oversample);
        spectrum = new Samples(fft.size());
    }

    /** The run's length in samples. */
    public int samples() {
        return fft.size();
    }

    /** Transforms the run that starts at {@code from}, and returns this. */
    public ExcerptTransform of(Samples x, int from) {
        Arithmetic.weight(x, from, window, 0, spectrum, 0, window.length);
        fft.forward(spectrum);
        return this;
    }

    /** Writes the channel's bins, from the lowest frequency up. */
    public void channel(Samples bins, int at) {
        spectrum.copyTo(samples() - BINS / 2, bins, at, BINS / 2);
        spectrum.copyTo(0, bins, at + BINS / 2, BINS / 2);
    }

    /** Writes the bins of the adjacent channel below (−1) or above (1). */
    void neighbour(int side, Samples bins, int at) {
        int first = (int) Math.round((side * LeakageMeter.SPACING - 0.5) * BINS);
        spectrum.copyTo(Math.floorMod(first, samples()), bins, at, BINS);
    }
}
