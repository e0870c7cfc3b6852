package lowcrest.waveform.front;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Windows;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/**
 * Equalises the samples before they are analysed: with no prefix, one tap an atom would leave an error floor. It filters by
 * overlap-save, a block at a time with that block's response, in windows of four periods, and drops to the receiver's rate.
 * The window's ends are tapered: cut short, they would splash into the channel's nulls, where the filter rings longest.
 */
public final class FrontEqualizer {
    /** The subcarriers on either side over which an atom's error is averaged. */
    private static final int ATOM_REACH = 4;

    private static final int FINE = FineResponse.FINE;

    private final Profile profile;
    private final int subcarriers;
    private final int rate;
    private final int blockChips;
    private final int leadChips;
    private final Fft wide;
    private final Fft narrow;
    private final Samples window;
    private final float[] taper;
    private final Samples decimated;
    private final Samples coarse;
    private final FineResponse fine;
    private final Samples bins;
    private final float[][] errors;
    private Samples equalised = new Samples(0);
    private float[][] blockErrors = new float[0][];

    /** @param rate the samples that it writes for each chip */
    public FrontEqualizer(Profile profile, int rate) {
        this.profile = profile;
        this.rate = rate;
        subcarriers = profile.subcarriers();
        blockChips = subcarriers + profile.prefixChips();
        leadChips = (FINE * subcarriers - blockChips) / 2;
        wide = new Fft(FINE * profile.fftSize());
        narrow = new Fft(FINE * subcarriers * rate);
        window = new Samples(wide.size());
        taper = new float[wide.size()];
        Arrays.fill(taper, 1);
        float[] rise = Windows.rise((leadChips - profile.prefixChips()) * profile.oversample());
        for (int n = 0; n < rise.length; n++) {
            taper[n] = rise[n];
            taper[taper.length - 1 - n] = rise[n];
        }
        decimated = new Samples(narrow.size());
        coarse = new Samples(subcarriers);
        fine = new FineResponse(subcarriers);
        bins = new Samples(fine.width());
        errors = new float[FINE][fine.width()];
    }

    /** The power spectrum of a window, centred and on the grid that {@link #equalise} takes; it sums to 1. */
    public static float[] spectrum(float[] window, int period) {
        Samples folded = new Samples(FINE * period);
        for (int n = 0; n < window.length; n++) {
            folded.re[n % folded.capacity()] += window[n];
        }
        new Fft(folded.capacity()).forward(folded);
        float[] spectrum = new float[2 * FINE * ATOM_REACH + 1];
        for (int n = 0; n < spectrum.length; n++) {
            spectrum[n] = folded.power(Math.abs(n - spectrum.length / 2));
        }
        float gain = (float) (1 / new Correlator().sum(spectrum, 0, spectrum.length));
        Arithmetic.scale(spectrum, 0, gain, spectrum, 0, spectrum.length);
        return spectrum;
    }

    /**
     * Equalises the segment at {@code at}, with the block on either side where the input has it. The result holds until the
     * next call.
     *
     * @param spectrum that of an atom's analysis window
     * @param noiseFactor the noise that an atom meets, against a subcarrier of the prefix modem
     */
    public Samples equalise(Samples in, int at, int blocks, ChannelTrack channel, float[] spectrum, float noiseFactor) {
        if (blockErrors.length < blocks) {
            blockErrors = new float[blocks][subcarriers];
            equalised = new Samples(blocks * rate * blockChips);
        }
        int block = profile.blockSamples();
        int from = Math.max(0, at - block);
        int to = Math.min(in.capacity(), at + (blocks + 1) * block);
        for (int b = 0; b < blocks; b++) {
            filter(in, from, to, at + b * block, channel, noiseFactor, b * rate * blockChips);
            Arrays.fill(blockErrors[b], 0);
            for (int n = 0; n < spectrum.length; n++) {
                int offset = FineResponse.SKIRT - ATOM_REACH + n / FINE;
                Arithmetic.addScaled(errors[n % FINE], offset, spectrum[n], blockErrors[b], 0, subcarriers);
            }
        }
        return equalised;
    }

    /** The error of each subcarrier's atom during one block of the last segment, in the sense of {@link Equalizer}. */
    public float[] errors(int block) {
        return blockErrors[block];
    }

    /** Equalises the channel's next block, which is at {@code at}, from the samples in [from, to). */
    private void filter(Samples in, int from, int to, int at, ChannelTrack channel, float noiseFactor, int outAt) {
        int start = at - leadChips * profile.oversample();
        int first = Math.max(from, start);
        window.clear(0, wide.size());
        in.copyTo(first, window, first - start, Math.min(to, start + wide.size()) - first);
        Arithmetic.weight(window, 0, taper, 0, window, 0, wide.size());
        wide.forward(window);

        channel.nextBlock(coarse);
        fine.set(coarse, channel.noise(), noiseFactor);
        decimated.clear(0, narrow.size());
        for (int phase = 0; phase < FINE; phase++) {
            weigh(phase, channel.equalizer());
        }
        narrow.inverse(decimated);
        Arithmetic.scale(decimated, leadChips * rate, 1f / wide.size(), equalised, outAt, rate * blockChips);
    }

    /** With no oversampling there is nothing past the band: the skirts have wrapped round into it. */
    private void weigh(int phase, Equalizer equalizer) {
        int unused = rate == 1 ? FineResponse.SKIRT : 0;
        int lowest = phase - FINE * fine.width() / 2;
        for (int n = unused; n < fine.width() - unused; n++) {
            int bin = (lowest + FINE * n) & (wide.size() - 1);
            bins.re[n] = window.re[bin];
            bins.im[n] = window.im[bin];
        }
        equalizer.weigh(bins, fine.response[phase], fine.noise[phase], errors[phase], fine.width());
        for (int n = unused; n < fine.width() - unused; n++) {
            int bin = (lowest + FINE * n) & (narrow.size() - 1);
            decimated.re[bin] = bins.re[n];
            decimated.im[bin] = bins.im[n];
        }
    }
}
