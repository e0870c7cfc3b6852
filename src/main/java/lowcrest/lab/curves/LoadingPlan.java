package lowcrest.lab.curves;

import java.util.Arrays;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.lab.stats.Theory;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Loader;
import lowcrest.waveform.loading.SnrGap;

/**
 * Bits and power for each atom of an uncoded frame, on one draw of a channel. The channel is known ideally and taken as one
 * gain an atom. The budget is a mean power of 1, and atoms are numbered row after row.
 */
public final class LoadingPlan {
    private final int subcarriers;
    private final int rows;
    private final double rowS;
    private final double[] gains;
    private final Allocation allocation;
    private final double[] sinrs;

    /** The SNR is the whole budget's, in the signal's bandwidth. */
    public LoadingPlan(IdealSetup setup, AtomLayout layout, Loader loader, SnrGap gap, double snrDb) {
        subcarriers = setup.profile().subcarriers();
        rows = layout.rows();
        rowS = layout.stepChips() / setup.profile().bandwidthHz();
        gains = AtomGains.of(setup, rows, layout.stepChips());
        double[] noise = Arrays.stream(gains)
                .map(gain -> layout.noiseFactor() / Decibels.toPower(snrDb) / gain)
                .toArray();
        allocation = loader.load(noise, layout.crosstalk(), gap, gains.length);
        sinrs = allocation.sinrs(noise, layout.crosstalk());
    }

    public int subcarriers() {
        return subcarriers;
    }

    public int rows() {
        return rows;
    }

    public double durationS() {
        return rows * rowS;
    }

    public Allocation allocation() {
        return allocation;
    }

    public double gainDb(int atom) {
        return Decibels.ofPower(gains[atom]);
    }

    /** By formula, with the interference taken for Gaussian noise; NaN if no atom has bits. */
    public double predictedBer() {
        return IntStream.range(0, sinrs.length)
                        .filter(atom -> allocation.bits(atom) > 0)
                        .mapToDouble(atom ->
                                allocation.bits(atom) * Theory.berOnAwgn(allocation.modulation(atom), sinrs[atom]))
                        .sum()
                / allocation.totalBits();
    }
}
