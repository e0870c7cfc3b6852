package lowcrest.dsp.meter;

import java.util.Arrays;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;

/**
 * How often a sample's power passes each level over the mean. Powers are counted by the leading bits of their floats, in
 * steps of at most 0.017 dB, so the mean need not be known beforehand and any number of samples takes the same memory.
 */
public final class Ccdf {
    private static final int DROPPED_BITS = 15;
    private static final int RUN = 1024;

    private final long[] counts = new long[1 << (Float.SIZE - 1 - DROPPED_BITS)];
    private final PowerTally power = new PowerTally();

    /** Of samples [from, to), which must be finite. */
    public static Ccdf of(Samples x, int from, int to) {
        Ccdf ccdf = new Ccdf();
        float[] powers = new float[RUN];
        for (int at = from; at < to; at += RUN) {
            int count = Math.min(RUN, to - at);
            Rails.power(x, at, 0, 0, powers, 0, count);
            ccdf.add(powers, count, Rails.sum(powers, 0, count), Rails.largest(powers, 0, count, 1));
        }
        return ccdf;
    }

    /** What complex Gaussian noise gives: P(|x|² > g·mean) = e^(−g). */
    public static double gaussianShare(double levelDb) {
        return Math.exp(-Decibels.toPower(levelDb));
    }

    /** The inverse of {@link #gaussianShare}. */
    public static double gaussianLevelDb(double share) {
        return Decibels.ofPower(-Math.log(share));
    }

    /** Adds the first {@code count} powers, whose sum and largest are given. */
    public void add(float[] powers, int count, double energy, double peak) {
        for (int n = 0; n < count; n++) {
            counts[step(powers[n])]++;
        }
        power.add(count, energy, peak);
    }

    public void clear() {
        Arrays.fill(counts, 0);
        power.clear();
    }

    /** The mean, peak and PAPR of the same samples, exactly. */
    public PowerTally power() {
        return power;
    }

    /** The level over the mean that this share of the samples pass; NaN if that is less than one sample. */
    public double levelDb(double share) {
        double rank = share * (double) power.samples();
        if (rank < 1 - 1e-9) {
            return Double.NaN;
        }
        int step = counts.length - 1;
        for (long above = counts[step]; above < Math.round(rank) && step > 0; above += counts[step]) {
            step--;
        }
        double middle = step == 0 ? 0 : Float.intBitsToFloat((2 * step + 1) << (DROPPED_BITS - 1));
        return Math.min(power.paprDb(), Decibels.ofPower(middle / power.meanPower()));
    }

    /** The share of the samples that reach this level over the mean. */
    public double share(double levelDb) {
        long above = 0;
        for (int step = step((float) (power.meanPower() * Decibels.toPower(levelDb))); step < counts.length; step++) {
            above += counts[step];
        }
        return (double) above / (double) power.samples();
    }

    private static int step(float power) {
        return (Float.floatToRawIntBits(power) & Integer.MAX_VALUE) >>> DROPPED_BITS;
    }
}
