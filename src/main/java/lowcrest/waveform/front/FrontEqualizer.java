package lowcrest.waveform.front;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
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

    /** Two blocks may differ from their mean response by this share of the noise, which is 0.06 dB. */
    static final double MOST_CHANGE = 0.015;

    /** And from one subcarrier to the next by this share of |H|² + N, so that the filter rings for a tenth of a period. */
    static final float MOST_STEP = 0.4f;

    private final int subcarriers;
    private final int rate;

    private final int blockChips;
    private final Fft fft;
    private final SegmentStream stream;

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

    /** One that writes {@code rate} samples for each chip. */
    public FrontEqualizer(Profile profile, int rate) {
        subcarriers = profile.subcarriers();
        this.rate = rate;

        blockChips = subcarriers + profile.prefixChips();
        fft = new Fft(FINE * subcarriers * rate);
        stream = new SegmentStream(profile, rate, fft.size());
        tapers = new float[4 * profile.prefixChips() <= subcarriers ? 2 : 1][];
        Arrays.setAll(tapers, n -> SegmentStream.taper(fft.size(), (leadChips(n + 1) - profile.prefixChips()) * rate));
        window = new Samples(fft.size());
        filtered = new Samples(fft.size());
        coarse = new Samples[] {new Samples(subcarriers), new Samples(subcarriers)};
        fine = new FineResponse(subcarriers, FINE);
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
        }
        stream.take(in, at, blocks);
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
        channel.image().removeFromSamples(equalised, 0, blocks * blockSamples());
        return equalised;
    }

    /** The error of each subcarrier's atom during one block of the last segment, in the sense of {@link Equalizer}. */
    public float[] errors(int block) {
        return blockErrors[block];
    }

    private int blockSamples() {
        return rate * blockChips;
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

    static float distance(Samples a, int i, Samples b, int j) {
        float re = a.re[i] - b.re[j];
        float im = a.im[i] - b.im[j];
        return re * re + im * im;
    }

    private void filter(int firstBlock, int blocks, Equalizer equalizer) {
        int lead = leadChips(blocks) * rate;
        int at = firstBlock * blockSamples();
        stream.window(at - lead, tapers[blocks - 1], window);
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

    private int leadChips(int blocks) {
        return (FINE * subcarriers - blocks * blockChips) / 2;
    }
}
