package lowcrest.dsp.meter;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.fault.BadInput;

/**
 * Measures a burst's power in its own channel and in the four beside it, 1.1 and 2.2 bandwidths away. At 4 samples a chip, only
 * the inner part of the second neighbours lies in the sampled band, and only that counts.
 *
 * <p>The spectrum is a sum of periodograms with 256 bins to a channel. Their windows are flat, and overlap only in tapers whose
 * squares add up to 1, so every sample counts alike. The burst is taken with silence around it, so its edges count.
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
    private final Samples line;
    private final Samples segment;
    private final float[] spectrum;
    private int filled;

    /** @param oversample the sample rate over the channel's width, a power of two */
    public LeakageMeter(int oversample) {
        requireRoom(oversample);
        int size = CHANNEL_BINS * oversample;
        fft = new Fft(size);
        taper = TAPER_CHIPS * oversample;
        window = Windows.flatTop(size, taper);
        line = new Samples(size);
        segment = new Samples(size);
        spectrum = new float[size];
        filled = taper;
    }

    /** Refuses a sample rate that does not hold the adjacent channels. */
    public static void requireRoom(int oversample) {
        if (oversample < MIN_OVERSAMPLE) {
            throw new BadInput("ACLR needs an oversampling of " + MIN_OVERSAMPLE + " or more, got " + oversample);
        }
    }

    /** Replaces {@code result} with the powers of the first {@code count} samples. */
    public void measure(Samples burst, int count, Leakage result) {
        add(burst, 0, count);
        finish(result);
    }

    /** Takes the next run of a burst. */
    public void add(Samples run, int from, int count) {
        for (int done = 0, length; done < count; done += length) {
            length = Math.min(count - done, line.capacity() - filled);
            run.copyTo(from + done, line, filled, length);
            filled += length;
            if (filled == line.capacity()) {
                transform();
            }
        }
    }

    /** Ends the burst, and replaces {@code result} with its powers. */
    public void finish(Leakage result) {
        while (filled > 0) {
            line.clear(filled, line.capacity() - filled);
            transform();
        }
        result.set(band(0), band(-SPACING), band(SPACING), band(-2 * SPACING), band(2 * SPACING));
        Arrays.fill(spectrum, 0);
        line.clear(0, taper);
        filled = taper;
    }

    /** Adds the line's periodogram, and keeps its last taper as the start of the next. */
    private void transform() {
        int size = line.capacity();
        Arithmetic.weight(line, 0, window, 0, segment, 0, size);
        fft.forward(segment);
        Arithmetic.addPower(segment, spectrum, size);
        line.copyTo(size - taper, line, 0, taper);
        filled -= size - taper;
    }

    private double band(double centreChannels) {
        double low = (centreChannels - 0.5) * CHANNEL_BINS;
        double edge = spectrum.length / 2.0;
        return Spectrum.between(spectrum, Math.max(-edge, low), Math.min(edge, low + CHANNEL_BINS));
    }
}
