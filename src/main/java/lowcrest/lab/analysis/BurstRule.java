package lowcrest.lab.analysis;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import lowcrest.dsp.Decibels;

/**
 * What counts as a burst. One begins where the power, less DC and averaged over the window, passes the threshold. It ends
 * where that falls below the release, unless it passes the threshold again within the gap.
 *
 * @param floor the noise's power; 0 for exact zeros or less than a count, and NaN if unknown
 */
public record BurstRule(float threshold, float release, int gapSamples, double floor) {
    /** The longest window, and that of the levels from which the floor is found. */
    static final int CELL = 16;

    /** The most that the gap may be. */
    public static final int LONGEST_GAP = 1 << 19;

    /** A mean over fewer samples spreads more: about 2 dB for each halving, at one false alarm in 10¹⁰. */
    private static final double SPREAD_EXPONENT = 2.0 / 3;

    /** Returns the rule for a noise floor that was found in the samples. */
    static BurstRule above(NoiseFloor.Parting parting, OptionalInt gapSamples) {
        int gap = gapSamples.orElse(gapFor(parting.signal() / parting.threshold()));
        float threshold = (float) (parting.threshold() * Math.pow((double) CELL / window(gap), SPREAD_EXPONENT));
        return new BurstRule(threshold, threshold / 2, gap, parting.floor());
    }

    /** At the user's threshold, which may lie just over the noise, and so is also the release. */
    static BurstRule at(double threshold, double signal, OptionalDouble floor, OptionalInt gapSamples) {
        int gap = gapSamples.orElse(gapFor(signal / threshold));
        return new BurstRule((float) threshold, (float) threshold, gap, floor.orElse(Double.NaN));
    }

    /** The samples that the power is averaged over, which is a power of two. */
    int windowSamples() {
        return window(gapSamples);
    }

    /** Whether the threshold is more than 4 dB from another's. */
    boolean differsFrom(BurstRule other) {
        return Math.abs(Decibels.ofPower(threshold / other.threshold)) > 4;
    }

    private static int window(int gapSamples) {
        return Math.min(CELL, Integer.highestOneBit(gapSamples));
    }

    /** A signal's own fades reach the noise for longer the weaker it is, so a weak one needs a longer gap to end it. */
    private static int gapFor(double signalOverThreshold) {
        double db = Decibels.ofPower(signalOverThreshold);
        return db >= 30 ? CELL / 2 : db >= 15 ? CELL : 4 * CELL;
    }
}
