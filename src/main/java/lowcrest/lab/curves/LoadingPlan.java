package lowcrest.lab.curves;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.channel.KnownChannel;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.stats.Theory;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Loader;
import lowcrest.waveform.loading.SnrGap;

/**
 * Bits and power for each atom of an uncoded frame, on one draw of a channel. The channel is known ideally and taken as one gain
 * an atom. The budget is a mean power of 1, and atoms are numbered row after row.
 *
 * @param predictedBer by formula, with the interference taken for Gaussian noise; NaN if no atom has bits
 */
public record LoadingPlan(
        int subcarriers, int rows, double durationS, List<Double> gainsDb, Allocation allocation, double predictedBer) {
    /** The channel is oversampled, so that paths between the chips leave the band's edges whole. */
    private static final int OVERSAMPLE = 2;

    /** Loads a frame. The SNR is the whole budget's, in the signal's bandwidth. */
    public static LoadingPlan of(IdealSetup setup, AtomLayout layout, Loader loader, SnrGap gap, double snrDb) {
        double[] gains = gains(setup, layout);
        double[] noise = Arrays.stream(gains)
                .map(gain -> layout.noiseFactor() / Decibels.toPower(snrDb) / gain)
                .toArray();
        Allocation loaded = loader.load(noise, layout.crosstalk(), gap, gains.length);
        double[] sinrs = loaded.sinrs(noise, layout.crosstalk());
        double errors = IntStream.range(0, sinrs.length)
                .filter(atom -> loaded.bits(atom) > 0)
                .mapToDouble(atom -> loaded.bits(atom) * Theory.berOnAwgn(loaded.modulation(atom), sinrs[atom]))
                .sum();
        double durationS = layout.rows() * (layout.stepChips() / setup.profile().bandwidthHz());
        List<Double> gainsDb = Arrays.stream(gains).mapToObj(Decibels::ofPower).toList();
        return new LoadingPlan(
                setup.profile().subcarriers(), layout.rows(), durationS, gainsDb, loaded, errors / loaded.totalBits());
    }

    public double gainDb(int atom) {
        return gainsDb.get(atom);
    }

    /** Follows the seed's own draw of the channel through the frame, and returns each atom's |H|²; even a null is above zero. */
    private static double[] gains(IdealSetup setup, AtomLayout layout) {
        int subcarriers = setup.profile().subcarriers();
        double rateHz = OVERSAMPLE * setup.profile().bandwidthHz();
        Samples silence = new Samples(OVERSAMPLE * layout.stepChips());
        KnownChannel paths = new KnownChannel(
                setup.channel(), setup.dopplerHz(), rateHz, OVERSAMPLE, subcarriers, silence.capacity());
        SplittableRandom random = Seeds.random(setup.seed(), "fading");
        paths.redraw(random);
        Samples response = new Samples(subcarriers);
        double[] gains = new double[layout.rows() * subcarriers];
        for (int row = 0; row < layout.rows(); row++) {
            if (setup.fadesEachChip()) {
                response.clear(0, subcarriers);
                new GaussianNoise(random.nextLong()).add(response, 0, subcarriers, 1);
            } else {
                paths.response(response);
                paths.apply(silence, 0, silence.capacity());
            }
            for (int k = 0; k < subcarriers; k++) {
                gains[row * subcarriers + k] = Math.max(Float.MIN_NORMAL, response.power(k));
            }
        }
        return gains;
    }
}
