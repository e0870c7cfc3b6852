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
 * Equalises a signal with one pulse a chip, by overlap and save. Where the pulse's spectrum passes the band's edges, two
 * frequencies carry the same part of the chips. Each is matched to the pulse P and the channel H, and their sum is divided by 1 +
 * Γ, with Γ = Σ|HP|²/N. Blocks share a window, and windows a filter, while the channel is so still that this costs nothing.
 */
public final class ChipEqualizer {
    private static final int LEAST_WINDOW_CHIPS = 512;

    /** A window reaches at least so far past the blocks that it yields, and is flat for the first of those chips. */
    private static final int LEAST_LEAD_CHIPS = 96;

    private static final int FLAT_LEAD_CHIPS = 40;

    /** Keeps zero forcing from dividing by zero. */
    private static final float LEAST_SNR = 1e-9f;

    /** Takes each run of chips as it is equalised. */
    public interface Listener {
        /**
         * Takes one run, which holds only until this returns.
         *
         * @param first the run's first chip, counted from the segment's start
         * @param chips the run is from {@code from} on
         * @param error of its chips, in the sense of {@link Equalizer}
         * @param errors the same for each frequency, in the order of a DFT
         */
        void equalised(int first, int count, Samples chips, int from, float error, float[] errors);
    }

    private final int subcarriers;
    private final int rate;
    private final int blockChips;
    private final int size;
    private final int phases;
    private final Fft wide;
    private final Fft narrow;
    private final SegmentStream stream;
    private final FineResponse fine;

    /** For a window of one block, of two, and so on. */
    private final float[][] tapers;

    private final Samples window;
    private final Samples filter;
    private final Samples first;
    private final Samples next;
    private final Samples mean;

    /** The response that the filter was made for. */
    private final Samples filtered;

    private final float[] snr;
    private final float[] gains;
    private final float[] errors;
    private final Correlator sums = new Correlator();
    private float error;

    public ChipEqualizer(Profile profile) {
        subcarriers = profile.subcarriers();
        rate = Math.min(2, profile.oversample());
        blockChips = subcarriers + profile.prefixChips();
        size = windowChips(profile);
        phases = size / subcarriers;
        wide = new Fft(rate * size);
        narrow = new Fft(size);
        stream = new SegmentStream(profile, rate, wide.size());
        fine = new FineResponse(subcarriers, phases);
        tapers = new float[(size - 2 * LEAST_LEAD_CHIPS) / blockChips][];
        Arrays.setAll(tapers, n -> SegmentStream.taper(wide.size(), (leadChips(n + 1) - FLAT_LEAD_CHIPS) * rate));
        window = new Samples(wide.size());
        filter = new Samples(wide.size());
        first = new Samples(subcarriers);
        next = new Samples(subcarriers);
        mean = new Samples(subcarriers);
        filtered = new Samples(subcarriers);
        snr = new float[size];
        gains = new float[size];
        errors = new float[size];
    }

    /** The length of a window, and so the number of frequencies in the band. */
    public static int windowChips(Profile profile) {
        return Math.max(LEAST_WINDOW_CHIPS, FineResponse.FINE * profile.subcarriers());
    }

    /**
     * Equalises the segment at {@code at}, with the block on either side where the input has it.
     *
     * @param pulse its spectrum, from the centre outward, in steps of the bandwidth over {@link #windowChips}
     * @param mirrored whether the chips are real values that turn by a quarter each, so that f and ½ − f carry the same. The
     *     estimate is then twice the real part of what the listener gets, once that is turned back
     */
    public void equalise(
            Samples in, int at, int blocks, ChannelTrack channel, float[] pulse, boolean mirrored, Listener listener) {
        stream.take(in, at, blocks);
        channel.nextBlock(next);
        for (int b = 0, taken; b < blocks; b += taken) {
            taken = gather(channel, blocks - b);
            if (b == 0 || differ(mean, filtered, channel.noise(), 1)) {
                mean.copyTo(0, filtered, 0, subcarriers);
                fine.set(mean, channel.noise(), 1);
                design(pulse, mirrored, channel.equalizer());
            }
            int lead = leadChips(taken);
            stream.window((b * blockChips - lead) * rate, tapers[taken - 1], window);
            wide.forward(window);
            Arithmetic.multiply(window, 0, wide.size(), filter, 1f / wide.size(), 0);
            if (rate > 1) {
                Arithmetic.addScaled(window, size, 1, window, 0, size);
            }
            narrow.inverse(window);
            channel.image().removeFromSamples(window, lead, taken * blockChips);
            listener.equalised(b * blockChips, taken * blockChips, window, lead, error, errors);
        }
    }

    /** Takes the blocks that the next window yields, of those that are left, and writes their mean response. */
    private int gather(ChannelTrack channel, int left) {
        next.copyTo(0, first, 0, subcarriers);
        next.copyTo(0, mean, 0, subcarriers);
        int most = channel.equalizer() == Equalizer.MMSE && isSmooth(first, channel.noise()) ? tapers.length : 1;
        int taken = 1;
        for (; taken < left; taken++) {
            channel.nextBlock(next);
            if (taken == most || differ(first, next, channel.noise(), 4)) {
                break;
            }
            Arithmetic.addScaled(next, 0, 1, mean, 0, subcarriers);
        }
        Arithmetic.scale(mean, 0, 1f / taken, mean, 0, subcarriers);
        return taken;
    }

    /** Whether the filter for this response rings so briefly that the shortest lead will do. */
    private boolean isSmooth(Samples h, float[] noise) {
        for (int k = 1; k < subcarriers; k++) {
            if (FrontEqualizer.distance(h, k, h, k - 1) > FrontEqualizer.MOST_STEP * (h.power(k) + noise[k])) {
                return false;
            }
        }
        return true;
    }

    /** Whether two responses are more than so many times as far apart, in power, as a filter may be from the truth. */
    private boolean differ(Samples a, Samples b, float[] noise, int times) {
        float change = 0;
        for (int k = 0; k < subcarriers; k++) {
            change += FrontEqualizer.distance(a, k, b, k) / noise[k];
        }
        return change > times * FrontEqualizer.MOST_CHANGE * subcarriers;
    }

    private void design(float[] pulse, boolean mirrored, Equalizer equalizer) {
        match(pulse);
        float floor = equalizer == Equalizer.MMSE ? 1 : LEAST_SNR;
        for (int k = 0; k < size; k++) {
            gains[k] = mirrored ? snr[k] + snr[(size / 2 - k) & (size - 1)] : snr[k];
        }
        for (int k = 0; k < size; k++) {
            errors[k] = 1 / (floor + gains[k]);
        }
        for (int at = 0; at < wide.size(); at += size) {
            Arithmetic.weight(filter, at, errors, 0, filter, at, size);
        }
        error = (float) (sums.sum(errors, 0, size) / size);
    }

    /** Writes the matched filter, and each frequency's Γ. */
    private void match(float[] pulse) {
        int reach = Math.min(pulse.length, size / 2 + (FineResponse.SKIRT - 1) * phases);
        int lowest = rate == 1 ? -size / 2 : 1 - reach;
        int end = rate == 1 ? size / 2 : reach;
        int centre = size / 2 + FineResponse.SKIRT * phases;
        int shift = Integer.numberOfTrailingZeros(phases);
        Arrays.fill(snr, 0);
        filter.clear(0, wide.size());
        for (int k = lowest; k < end; k++) {
            int phase = (centre + k) & (phases - 1);
            int n = (centre + k) >> shift;
            Samples h = fine.response[phase];
            float amplitude = pulse[Math.abs(k)];
            float weight = amplitude / fine.noise[phase][n];
            int bin = k & (wide.size() - 1);
            filter.re[bin] = weight * h.re[n];
            filter.im[bin] = -weight * h.im[n];
            snr[k & (size - 1)] += weight * amplitude * h.power(n);
        }
    }

    private int leadChips(int blocks) {
        return (size - blocks * blockChips) / 2;
    }
}
