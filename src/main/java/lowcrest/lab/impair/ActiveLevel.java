package lowcrest.lab.impair;

import java.util.Arrays;
import lowcrest.dsp.Decibels;

/**
 * A recording's power while its signal is on, so that pauses do not make an SNR kinder than it says. It is the mean of the
 * blocks that are no more than 10 dB under that same mean, sought from the strong end.
 */
final class ActiveLevel {
    static final int BLOCK_SAMPLES = 64;

    private static final double MARGIN = 0.1;
    private static final int STEPS_PER_DB = 4;
    private static final int RANGE_DB = 400;

    private final double[] energies = new double[2 * RANGE_DB * STEPS_PER_DB];
    private final long[] samples = new long[energies.length];
    private double squares;

    /** Takes one block by its energy, which must be finite. */
    void add(double energy, int count) {
        int step = step(energy / count);
        energies[step] += energy;
        samples[step] += count;
        squares += energy * energy / count;
    }

    /** The least mean power of a block that counts. */
    double threshold() {
        double threshold = MARGIN * squares / energyFrom(0);
        for (int round = 0; round < 100; round++) {
            threshold = MARGIN * powerAbove(threshold);
        }
        return threshold;
    }

    double powerAbove(double threshold) {
        return energyFrom(step(threshold)) / (double) samplesAbove(threshold);
    }

    long samplesAbove(double threshold) {
        return Arrays.stream(samples, step(threshold), samples.length).sum();
    }

    private double energyFrom(int first) {
        return Arrays.stream(energies, first, energies.length).reduce(0, Double::sum);
    }

    private int step(double power) {
        return Math.max(0, Math.min(energies.length - 1, (int) ((Decibels.ofPower(power) + RANGE_DB) * STEPS_PER_DB)));
    }
}
