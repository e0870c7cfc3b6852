package lowcrest.waveform.loading;

import java.util.function.IntToDoubleFunction;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;

/**
 * Makes a {@link Loading} from what is known of each subcarrier. The steps are those of {@link HughesHartogs}, on groups of
 * subcarriers; after any step the powers are scaled to a mean of 1, which leaves all symbols equally reliable.
 *
 * <p>An amplitude a that is known to within a variance σ² counts as the noise (1 + wσ²/a²)/a². To first order in σ², w = 3 keeps
 * the mean of the bound e^(−d²a²/4) on a bit's error where it would be; one more allows for the higher orders. A code near capacity
 * goes by the mean of the information, which asks for less than half of that.
 */
public final class SubcarrierLoader {
    /** A code averages over a symbol's bits, most of which are safer than the worst; so each two cost 0.8 dB less. */
    private static final double CODED_DISCOUNT = 0.83;

    /** Even on a flat channel, so that the rate can move in steps of a quarter of a bit. */
    private static final int LEAST_GROUPS = 8;

    /** Groups widen until their amplitudes' spread is this share of the mean power, or an eighth of the doubt if that is more. */
    private static final double TOLERATED_SPREAD = 0.01;

    private final int subcarriers;
    private final int mostGroups;
    private final double doubtWeight;
    private final HughesHartogs greedy;
    private final double[] noise = new double[Loading.MAX_GROUPS];
    private final double[] amplitudes = new double[Loading.MAX_GROUPS];
    private final double[] spreads = new double[Loading.MAX_GROUPS];
    private final int[] levels = new int[Loading.MAX_GROUPS];
    private int groups;
    private boolean equalsTogether;

    /** For a channel that is known. */
    public SubcarrierLoader(int subcarriers, Code code) {
        this(
                subcarriers,
                Loading.MAX_GROUPS,
                4,
                bits -> ((1 << bits) - 1) / 3.0 * Math.pow(code == Code.NONE ? 1 : CODED_DISCOUNT, bits / 2.0 - 1));
    }

    /**
     * For a code whose needs have been measured.
     *
     * @param doubtWeight w
     * @param need the SNR that so many bits need, over what two do
     */
    public SubcarrierLoader(int subcarriers, int mostGroups, double doubtWeight, IntToDoubleFunction need) {
        this.subcarriers = subcarriers;
        this.mostGroups = Math.min(subcarriers, mostGroups);
        this.doubtWeight = doubtWeight;
        greedy = new HughesHartogs(Loading.MAX_GROUPS, need);
    }

    /** From the next start, groups of the same SNR are loaded together, as those of one leaf must be. */
    public void keepEqualsTogether(boolean together) {
        equalsTogether = together;
    }

    /** From the next start, no subcarrier gets more than this. */
    public void limitBits(int most) {
        greedy.limitBits(most);
    }

    /**
     * Starts with no bits.
     *
     * @param snr each subcarrier's at unit power
     * @param doubt the variance of its square root
     * @param distortion the transmitter's own noise, against its mean power
     */
    public void start(float[] snr, double doubt, double distortion) {
        double power = 0;
        for (int k = 0; k < subcarriers; k++) {
            power += snr[k] / subcarriers;
        }
        groups = LEAST_GROUPS;
        while (measureGroups(snr) > Math.max(TOLERATED_SPREAD * power, doubt / 8) && groups < mostGroups) {
            groups *= 2;
        }

        for (int group = 0; group < groups; group++) {
            double gain = amplitudes[group] * amplitudes[group] + 1e-12;
            noise[group] = (1 + doubtWeight * (doubt + spreads[group]) / gain) / gain + distortion;
        }

        greedy.start(noise, groups);
    }

    /** Adds two bits to a group; false if all are full. */
    public boolean step() {
        if (!hasStep()) {
            return false;
        }
        double cost = greedy.nextCost();
        do {
            greedy.step();
        } while (equalsTogether && greedy.nextCost() == cost);
        return true;
    }

    public boolean hasStep() {
        return !Double.isInfinite(greedy.nextCost());
    }

    /** No more than the {@link #qpskSnr} after another step. */
    public double nextQpskSnr() {
        return equalsTogether ? 0 : groups / (greedy.totalPower() + greedy.nextCost());
    }

    /** The mean over all subcarriers. */
    public double bitsPerSymbol() {
        return (double) greedy.totalBits() / groups;
    }

    /** The SNR at which QPSK would be as reliable as these symbols. */
    public double qpskSnr() {
        return groups / greedy.totalPower();
    }

    /** Steps to this mean of bits, and writes the loading. */
    public void load(double bitsPerSymbol, Loading loading) {
        boolean room = true;
        while (room && bitsPerSymbol() < bitsPerSymbol) {
            room = step();
        }
        double most = 0;
        for (int group = 0; group < groups; group++) {
            most = Math.max(most, greedy.power(group));
        }
        for (int group = 0; group < groups; group++) {
            int bits = greedy.bits(group);
            if (bits == 0) {
                levels[group] = 0;
            } else {
                int lowest = Loading.lowestLevel(bits);
                int highest =
                        bits == Modulation.MAX_BITS ? Loading.MAX_LEVEL : lowest + Loading.LEVELS_PER_MODULATION - 1;
                levels[group] = Math.min(
                        highest, lowest + (int) (Decibels.ofPower(most / greedy.power(group)) / Loading.STEP_DB));
            }
        }
        loading.set(levels, groups);
    }

    /** Returns the mean variance of the amplitudes within a group. */
    private double measureGroups(float[] snr) {
        int width = subcarriers / groups;
        double spread = 0;
        for (int group = 0; group < groups; group++) {
            double sum = 0;
            double squares = 0;
            for (int k = group * width; k < (group + 1) * width; k++) {
                sum += Math.sqrt(snr[k]);
                squares += snr[k];
            }
            amplitudes[group] = sum / width;
            spreads[group] = Math.max(0, squares / width - amplitudes[group] * amplitudes[group]);
            spread += spreads[group] / groups;
        }
        return spread;
    }
}
