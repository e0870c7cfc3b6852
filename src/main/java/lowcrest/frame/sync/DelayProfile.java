package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/** Power against delay, from two training blocks, and the span of the prefix's length that holds most of it. */
public final class DelayProfile {
    /** A path counts from this many times the floor, and this share of the strongest one. */
    private static final double OVER_FLOOR = 5;

    private static final double OF_PEAK = 0.01;

    private final float[] power;
    private final int mask;
    private final int span;
    private int first;
    private double inSpan;
    private double total;

    public DelayProfile(Profile profile) {
        power = new float[profile.subcarriers()];
        mask = power.length - 1;
        span = profile.prefixChips() - profile.crossfadeChips() + 1;
    }

    public void clear() {
        Arrays.fill(power, 0);
    }

    public void add(Samples impulseResponse) {
        Arithmetic.addPower(impulseResponse, power, power.length);
    }

    /** Finds the best span; the other methods describe it. */
    public void locate() {
        int earliest = -(power.length + span) / 2;
        double sum = 0;
        for (int n = 0; n < span; n++) {
            sum += at(earliest + n);
        }
        total = 0;
        inSpan = 0;
        for (int delay = earliest; delay < earliest + power.length; delay++) {
            if (sum > inSpan) {
                inSpan = sum;
                first = delay;
            }
            sum += at(delay + span) - at(delay);
            total += at(delay);
        }
    }

    /** The span's energy above the floor, in standard deviations of what noise would put there. */
    public double contrast() {
        return (inSpan - span * floor()) / (floor() * Math.sqrt(span / 2.0));
    }

    /** Midway between the first path and the last, which leaves each the most room in the prefix. */
    public double centreChips() {
        double least = leastPath();
        int low = first;
        int high = first + span - 1;
        while (low < high && at(low) < least) {
            low++;
        }
        while (low < high && at(high) < least) {
            high--;
        }
        return Math.max(-power.length / 2.0, Math.min(power.length / 2.0, (low + high) / 2.0));
    }

    /** The mean delay of the paths, by power. */
    public double meanChips() {
        double least = leastPath();
        double sum = 0;
        double moment = 0;
        for (int delay = first; delay < first + span; delay++) {
            double weight = at(delay) < least ? 0 : at(delay);
            sum += weight;
            moment += weight * delay;
        }
        return moment / sum;
    }

    private double leastPath() {
        double peak = 0;
        for (int delay = first; delay < first + span; delay++) {
            peak = Math.max(peak, at(delay));
        }
        return Math.min(peak, Math.max(OVER_FLOOR * floor(), OF_PEAK * peak));
    }

    private double floor() {
        return Math.max(total - inSpan, 1e-9 * total) / (power.length - span);
    }

    private double at(int delay) {
        return power[delay & mask];
    }
}
