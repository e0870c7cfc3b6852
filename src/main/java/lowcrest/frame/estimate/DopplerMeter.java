package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;

/**
 * Measures the Doppler spread from how much the response changes between training blocks. In Clarke's model two responses τ apart
 * correlate by J₀(2π·f·τ), for a largest shift f.
 */
final class DopplerMeter {
    /** Turning two responses to one phase also hides a part of the fading: half with one path, and a sixth with many. */
    private static final double HIDDEN_IF_FLAT = 2.2;

    private static final double HIDDEN_IF_RICH = 1.2;

    /** Beyond this loss of correlation the blocks are too far apart to tell, and the two round the header are asked as well. */
    private static final double SATURATED = 0.3;

    private final int subcarriers;
    private final float[] powers;
    private double hidden;
    private final Correlator sums = new Correlator();

    DopplerMeter(int subcarriers) {
        this.subcarriers = subcarriers;
        powers = new float[subcarriers];
    }

    /** Returns 2π·f in radians a sample, whatever the oscillators' phases did. It is 0 unless the change stands out of the noise. */
    double spreadRadPerSample(TrainingSet set) {
        hidden = HIDDEN_IF_FLAT + (HIDDEN_IF_RICH - HIDDEN_IF_FLAT) * selectivity(set);
        return measure(set, /* ownPhases= */ true);
    }

    /** Takes the mean shift out of the set, and returns the spread that is left, phase noise included. */
    double centre(TrainingSet set) {
        int usualLag = set.starts[set.count / 2 + 1] - set.starts[set.count / 2];
        double re = 0;
        double im = 0;
        for (int t = 1; t < set.count; t++) {
            if (set.starts[t] - set.starts[t - 1] == usualLag) {
                sums.correlate(set.responses[t], 0, set.responses[t - 1], 0, subcarriers);
                re += sums.re();
                im += sums.im();
            }
        }
        double radPerSample = Math.atan2(im, re) / usualLag;
        for (int t = 0; t < set.count; t++) {
            set.turn(t, radPerSample * (set.starts[t] - set.starts[0]));
        }
        return measure(set, /* ownPhases= */ false);
    }

    /** Returns how much the power varies over the band, beyond what noise explains: from 0 on a flat channel to 1 with many paths. */
    private double selectivity(TrainingSet set) {
        Arrays.fill(powers, 0);
        Arithmetic.addPower(set.responses[set.count / 2], powers, subcarriers);
        double mean = sums.sum(powers, 0, subcarriers) / subcarriers;
        Arithmetic.multiply(powers, 0, powers, 0, powers, 0, subcarriers);
        double variance =
                sums.sum(powers, 0, subcarriers) / subcarriers - mean * mean - set.noise * (2 * mean - set.noise);
        double signal = Math.max(mean - set.noise, set.noise) + 1e-12;
        return Math.max(0, Math.min(1, 2 * variance / (signal * signal)));
    }

    private double measure(TrainingSet set, boolean ownPhases) {
        double noise = 2 * subcarriers * set.noise;
        double change = 0;
        double power = 0;
        double lagSquares = 0;
        double nearest = 0;
        for (int t = 1; t < set.count; t++) {
            double both =
                    sums.energy(set.responses[t], 0, subcarriers) + sums.energy(set.responses[t - 1], 0, subcarriers);
            sums.correlate(set.responses[t], 0, set.responses[t - 1], 0, subcarriers);
            double lag = set.starts[t] - set.starts[t - 1];
            double signal = Math.max(both - noise, noise / 16);
            change += both - noise - 2 * (ownPhases ? sums.magnitude() : sums.re());
            power += signal;
            lagSquares += signal * lag * lag;
            nearest = t == 1 ? angleRad(loss(change, noise, 1, power, ownPhases)) / lag : nearest;
        }
        if (set.count < 2 || !(power > 0)) {
            return 0;
        }
        double loss = loss(change, noise, set.count - 1, power, ownPhases);
        return Math.max(angleRad(loss) / Math.sqrt(lagSquares / power), loss > SATURATED ? nearest : 0);
    }

    /** The loss of correlation over so many pairs, less two deviations of what noise alone would show. */
    private double loss(double change, double noise, int pairs, double power, boolean ownPhases) {
        double chance = 2 * noise * Math.sqrt(1.5 * pairs / subcarriers);
        return Math.max(0, change - chance) / power * (ownPhases ? hidden : 1);
    }

    /** Solves 1 − J₀(x) = loss, by J₀(x) ≈ (1 − x²/12)³, which is within 0.14 up to its first zero. */
    private static double angleRad(double loss) {
        return Math.sqrt(12 * (1 - Math.cbrt(1 - Math.min(loss, 0.86))));
    }
}
