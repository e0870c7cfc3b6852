package lowcrest.waveform.gmc;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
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
final class FrontEqualizer {
    /** The subcarriers on either side over which an atom's error is averaged. */
    static final int ATOM_REACH = 4;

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

    FrontEqualizer(Profile profile) {
        this.profile = profile;
        subcarriers = profile.subcarriers();
        rate = Atoms.receiverOversample(profile);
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

    /** The samples that it writes for one block. */
    int blockSamples() {
        return rate * blockChips;
    }

    /**
     * Equalises the channel's next block, which is at {@code at}, from the samples in [from, to).
     *
     * @param atomErrors gets the error of each subcarrier's atom, in the sense of {@link Equalizer}
     */
    void equalise(
            Samples in,
            int from,
            int to,
            int at,
            ChannelTrack channel,
            Atoms atoms,
            Samples out,
            int outAt,
            float[] atomErrors) {
        int start = at - leadChips * profile.oversample();
        int first = Math.max(from, start);
        window.clear(0, wide.size());
        in.copyTo(first, window, first - start, Math.min(to, start + wide.size()) - first);
        Arithmetic.weight(window, 0, taper, 0, window, 0, wide.size());
        wide.forward(window);

        channel.nextBlock(coarse);
        fine.set(coarse, channel.noise(), atoms.noiseFactor);
        decimated.clear(0, narrow.size());
        for (int phase = 0; phase < FINE; phase++) {
            weigh(phase, channel.equalizer());
        }
        narrow.inverse(decimated);
        Arithmetic.scale(decimated, leadChips * rate, 1f / wide.size(), out, outAt, blockSamples());

        Arrays.fill(atomErrors, 0);
        for (int n = 0; n < atoms.spectrum.length; n++) {
            int offset = FineResponse.SKIRT - ATOM_REACH + n / FINE;
            Arithmetic.addScaled(errors[n % FINE], offset, atoms.spectrum[n], atomErrors, 0, subcarriers);
        }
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
