package lowcrest.waveform.front;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Decimator;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/**
 * Equalises the samples before they are analysed: with no prefix, one tap an atom would leave an error floor. It drops to the
 * receiver's rate, and filters by overlap-save in windows of four periods, a block at a time with that block's response. Two blocks
 * share a window where the channel is so still and so smooth that this costs nothing. The window's ends are tapered: cut short, they
 * would splash into the channel's nulls, where the filter rings longest.
 */
public final class FrontEqualizer {
    /** The subcarriers on either side over which an atom's error is averaged. */
    private static final int ATOM_REACH = 4;

    private static final int FINE = FineResponse.FINE;

    /** The decimator is flat over the band and its skirts, and 80 dB down on what would fold there. */
    private static final int DECIMATOR_REACH = 7;

    private static final double DECIMATOR_BETA = 8;

    /** Two blocks may differ from their mean response by this share of the noise, which is 0.06 dB. */
    private static final double MOST_CHANGE = 0.015;

    /** And from one subcarrier to the next by this share of |H|² + N, so that the filter rings for a tenth of a period. */
    private static final float MOST_STEP = 0.4f;

    private final int subcarriers;
    private final int rate;
    private final int factor;
    private final int blockChips;
    private final Fft fft;
    private final Decimator decimator;

    /** For one block, and for two if they leave room for a taper. */
    private final float[][] tapers;

    private final Samples window;
    private final Samples filtered;
    private final Samples[] coarse;
    private final FineResponse fine;
    private final Samples bins;
    private final float[][] errors;
    private Samples equalised = new Samples(0);
    private float[][] blockErrors = new float[0][];
    private Samples padded = new Samples(0);
    private Samples stream = new Samples(0);

    /** One that writes {@code rate} samples for each chip. */
    public FrontEqualizer(Profile profile, int rate) {
        subcarriers = profile.subcarriers();
        this.rate = rate;
        factor = profile.oversample() / rate;
        blockChips = subcarriers + profile.prefixChips();
        fft = new Fft(FINE * subcarriers * rate);
        int half = reach();
        decimator = new Decimator(
                Windows.lowPass(2 * half + 1, half, half + 1.0, 0.5 / factor, DECIMATOR_BETA), factor, blockSamples());
        tapers = new float[4 * profile.prefixChips() <= subcarriers ? 2 : 1][];
        Arrays.setAll(tapers, n -> taper((leadChips(n + 1) - profile.prefixChips()) * rate));
        window = new Samples(fft.size());
        filtered = new Samples(fft.size());
        coarse = new Samples[] {new Samples(subcarriers), new Samples(subcarriers)};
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
            spectrum[n] = folded.power(Math.abs(n - spectrum.length / 2) % folded.capacity());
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
            equalised = new Samples(blocks * blockSamples());
            padded = new Samples((blocks + 2) * blockSamples() * factor + 2 * reach());
            stream = new Samples(blocks * blockSamples() + 2 * fft.size());
        }
        decimate(in, at, blocks);
        channel.nextBlock(coarse[0]);
        for (int b = 0, taken; b < blocks; b += taken) {
            if (b + 1 < blocks) {
                channel.nextBlock(coarse[1]);
            }
            taken = b + 1 < blocks && mayShare(channel) ? 2 : 1;
            if (taken == 2) {
                Arithmetic.addScaled(coarse[1], 0, 1, coarse[0], 0, subcarriers);
                Arithmetic.scale(coarse[0], 0, 0.5f, coarse[0], 0, subcarriers);
            }
            fine.set(coarse[0], channel.noise(), noiseFactor);
            filter(b, taken, channel.equalizer());
            averageErrors(spectrum, blockErrors[b]);
            if (taken == 1) {
                coarse[1].copyTo(0, coarse[0], 0, subcarriers);
            } else {
                System.arraycopy(blockErrors[b], 0, blockErrors[b + 1], 0, subcarriers);
                if (b + 2 < blocks) {
                    channel.nextBlock(coarse[0]);
                }
            }
        }
        return equalised;
    }

    /** The error of each subcarrier's atom during one block of the last segment, in the sense of {@link Equalizer}. */
    public float[] errors(int block) {
        return blockErrors[block];
    }

    private int blockSamples() {
        return rate * blockChips;
    }

    /** Leaves the blocks in the stream, with a window's length of margin on each side. */
    private void decimate(Samples in, int at, int blocks) {
        int block = blockSamples();
        int inputs = (blocks + 2) * block * factor + 2 * reach();
        int from = Math.max(0, at - block * factor);
        int to = Math.min(in.capacity(), at + (blocks + 1) * block * factor);
        int first = from - at + block * factor + reach();
        padded.clear(0, first);
        in.copyTo(from, padded, first, to - from);
        padded.clear(first + to - from, inputs - first - (to - from));
        for (int b = -1; b <= blocks; b++) {
            decimator.filter(padded, (b + 1) * block * factor, stream, fft.size() + b * block, block);
        }
        stream.clear(fft.size() + (blocks + 1) * block, fft.size() - block);
    }

    private boolean mayShare(ChannelTrack channel) {
        if (tapers.length < 2 || channel.equalizer() != Equalizer.MMSE) {
            return false;
        }
        Samples h = coarse[0];
        float[] noise = channel.noise();
        float change = 0;
        for (int k = 1; k < subcarriers; k++) {
            if (distance(h, k, h, k - 1) > MOST_STEP * (h.power(k) + noise[k])) {
                return false;
            }
            change += distance(h, k, coarse[1], k) / noise[k];
        }
        return change / 4 <= MOST_CHANGE * subcarriers;
    }

    private static float distance(Samples a, int i, Samples b, int j) {
        float re = a.re[i] - b.re[j];
        float im = a.im[i] - b.im[j];
        return re * re + im * im;
    }

    private void filter(int firstBlock, int blocks, Equalizer equalizer) {
        int lead = leadChips(blocks) * rate;
        int at = firstBlock * blockSamples();
        Arithmetic.weight(stream, fft.size() + at - lead, tapers[blocks - 1], 0, window, 0, fft.size());
        fft.forward(window);
        for (int phase = 0; phase < FINE; phase++) {
            weigh(phase, equalizer);
        }
        fft.inverse(filtered, 0, window, 0);
        Arithmetic.scale(window, lead, 1f / fft.size(), equalised, at, blocks * blockSamples());
    }

    /** With no oversampling there is nothing past the band: the skirts have wrapped round into it. */
    private void weigh(int phase, Equalizer equalizer) {
        int unused = rate == 1 ? FineResponse.SKIRT : 0;
        int half = fine.width() / 2;
        int lowest = fft.size() + phase - FINE * (half - unused);
        gather(window.re, phase, bins.re, half, half - unused);
        gather(window.im, phase, bins.im, half, half - unused);
        gather(window.re, lowest, bins.re, unused, half - unused);
        gather(window.im, lowest, bins.im, unused, half - unused);
        equalizer.weigh(bins, fine.response[phase], fine.noise[phase], errors[phase], fine.width());
        scatter(bins.re, half, filtered.re, phase, half - unused);
        scatter(bins.im, half, filtered.im, phase, half - unused);
        scatter(bins.re, unused, filtered.re, lowest, half - unused);
        scatter(bins.im, unused, filtered.im, lowest, half - unused);
    }

    private static void gather(float[] x, int from, float[] y, int at, int count) {
        for (int n = 0; n < count; n++) {
            y[at + n] = x[from + FINE * n];
        }
    }

    private static void scatter(float[] x, int from, float[] y, int at, int count) {
        for (int n = 0; n < count; n++) {
            y[at + FINE * n] = x[from + n];
        }
    }

    private void averageErrors(float[] spectrum, float[] atomErrors) {
        Arrays.fill(atomErrors, 0);
        for (int n = 0; n < spectrum.length; n++) {
            int offset = FineResponse.SKIRT - ATOM_REACH + n / FINE;
            Arithmetic.addScaled(errors[n % FINE], offset, spectrum[n], atomErrors, 0, subcarriers);
        }
    }

    private int reach() {
        return factor == 1 ? 0 : DECIMATOR_REACH * factor - 1;
    }

    private int leadChips(int blocks) {
        return (FINE * subcarriers - blocks * blockChips) / 2;
    }

    private float[] taper(int length) {
        float[] taper = new float[fft.size()];
        Arrays.fill(taper, 1);
        float[] rise = Windows.rise(length);
        for (int n = 0; n < length; n++) {
            taper[n] = rise[n];
            taper[taper.length - 1 - n] = rise[n];
        }
        return taper;
    }
}
