package lowcrest.dsp;

import java.util.Arrays;

/**
 * Measures a burst's power in its own channel and in the two beside it, 1.1 bandwidths away. The spectrum is a sum of periodograms
 * with 256 bins to a channel. Their windows are flat, and overlap only in tapers whose squares add up to 1, so every sample counts
 * alike. The burst is taken with silence around it, so its edges count.
 */
public final class LeakageMeter {
    /** Below this the adjacent channels do not fit in the sampled band. */
    public static final int MIN_OVERSAMPLE = 4;

    /** From a channel's centre to its neighbour's, in channel widths. */
    public static final double SPACING = 1.1;

    private static final int CHANNEL_BINS = 256;

    /** With this, the windows by themselves leak under −90 dB. */
    private static final int TAPER_CHIPS = 24;

    private final int taper;
    private final Fft fft;
    private final float[] window;
    private final Samples segment;
    private final float[] spectrum;

    /** @param oversample the sample rate over the channel's width, a power of two */
    public LeakageMeter(int oversample) {
        if (oversample < MIN_OVERSAMPLE) {
            throw new IllegalArgumentException(
                    "ACLR needs an oversampling of " + MIN_OVERSAMPLE + " or more, got " + oversample);
        }
        int size = CHANNEL_BINS * oversample;
        fft = new Fft(size);
        taper = TAPER_CHIPS * oversample;
        window = Windows.flatTop(size, taper);
        segment = new Samples(size);
        spectrum = new float[size];
    }

    /** Replaces {@code result} with the powers of the first {@code count} samples. */
    public void measure(Samples burst, int count, Leakage result) {
        int size = fft.size();
        Arrays.fill(spectrum, 0);
        for (int start = -taper; start < count; start += size - taper) {
            int first = Math.max(0, -start);
            int length = Math.min(size, count - start) - first;
            if (length < size) {
                segment.clear(0, size);
            }
            Arithmetic.weight(burst, start + first, window, first, segment, first, length);
            fft.forward(segment);
            Arithmetic.addPower(segment, spectrum, size);
        }
        result.set(band(0), band(-SPACING), band(SPACING));
    }

    private double band(double centreChannels) {
        double low = (centreChannels - 0.5) * CHANNEL_BINS;
        return Spectrum.between(spectrum, low, low + CHANNEL_BINS);
    }
}
