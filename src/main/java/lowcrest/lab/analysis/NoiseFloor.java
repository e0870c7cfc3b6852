package lowcrest.lab.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;

/**
 * Finds the noise floor in a histogram of short-term power. A floor is a peak with a valley above it and something beyond
 * the valley. A percentile would not do: gaps may be a thousandth of a recording, and a continuous signal has none.
 */
final class NoiseFloor {
    /**
     * Noise parted from signal, as powers.
     *
     * @param floor 0 if it is less than the format can show
     * @param signal the mean of what lies above the threshold
     */
    record Parting(double floor, double threshold, double signal) {}

    private record Valley(int peak, int width, int at) {}

    private static final int STEPS_PER_DB = 2;
    private static final int LOWEST_DB = -300;
    private static final int STEPS = 560 * STEPS_PER_DB;
    private static final int DROPPED_BITS = 17;

    /** Fewer levels than this near one step are no peak. */
    private static final int LEAST_PEAK = 4;

    /** Between exact zeros, a burst's edge is where it is 80 dB down. */
    private static final double EDGE_OVER_SIGNAL = 1e-8;

    private final short[] stepOfBits = new short[1 << (Float.SIZE - 1 - DROPPED_BITS)];
    private final int leastStep;
    private final long[] counts = new long[STEPS];
    /** Summed up to a step, how often the level has crossed it. */
    private final long[] crossingChanges = new long[STEPS];

    private int lastStep = -1;

    /** Levels under {@code leastPower}, the format's own noise, count as that. */
    NoiseFloor(double leastPower) {
        leastStep = step(leastPower);
        for (int bits = 0; bits < stepOfBits.length; bits++) {
            float middle = Float.intBitsToFloat((2 * bits + 1) << (DROPPED_BITS - 1));
            stepOfBits[bits] = (short) Math.max(leastStep, step(middle));
        }
    }

    /** The mean power of the next {@link BurstRule#CELL} samples. */
    void add(float level) {
        int step = stepOfBits[Float.floatToRawIntBits(level) >>> DROPPED_BITS];
        int before = lastStep < 0 ? step : lastStep;
        counts[step]++;
        crossingChanges[Math.min(step, before)]++;
        crossingChanges[Math.max(step, before)]--;
        lastStep = step;
    }

    /** Moves all of another's levels to this one. */
    void takeFrom(NoiseFloor other) {
        for (int step = 0; step < STEPS; step++) {
            counts[step] += other.counts[step];
            crossingChanges[step] += other.crossingChanges[step];
        }
        Arrays.fill(other.counts, 0);
        Arrays.fill(other.crossingChanges, 0);
    }

    /** The mean of the levels above a power; NaN if there are none. */
    double meanAbove(double power) {
        return mean(step(power) + 1, STEPS);
    }

    /** Empty while the levels show no floor with anything above it. */
    Optional<Parting> parting() {
        Optional<Valley> best = valley(0);
        while (best.isPresent()) {
            Optional<Valley> next = valley(best.get().at());
            if (next.isEmpty() || !isDropout(best.get(), next.get())) {
                break;
            }
            best = next;
        }
        return best.map(valley -> {
            double signal = mean(valley.at() + 1, STEPS);
            return valley.peak() <= leastStep
                    ? new Parting(0, Math.max(power(valley.at()), signal * EDGE_OVER_SIGNAL), signal)
                    : new Parting(
                            mean(valley.peak() - 2 * valley.width(), valley.peak() + 2 * valley.width()),
                            power(valley.at()),
                            signal);
        });
    }

    /** A radio that starts quietly, or fills its dropouts with zeros, shows a false floor: a brief one, seldom visited. */
    private boolean isDropout(Valley low, Valley high) {
        long crossings = sum(crossingChanges, 0, low.at());
        boolean seldom =
                crossings <= 2 || (low.peak() <= leastStep && 4 * crossings <= sum(crossingChanges, 0, high.at()));
        return seldom && 3 * sum(counts, 0, low.at()) < sum(counts, low.at(), high.at());
    }

    /** Finds the lowest valley whose peak is at this step or above. */
    private Optional<Valley> valley(int from) {
        for (int peak = Math.max(from, leastStep); peak < STEPS; peak++) {
            long height = near(peak);
            if (height < LEAST_PEAK || height < highest(peak - 3 * STEPS_PER_DB, peak + 3 * STEPS_PER_DB)) {
                continue;
            }
            int width = 1;
            while (2 * near(peak - width) > height && width < 6.5 * STEPS_PER_DB) {
                width++;
            }
            // Narrow noise spreads more. The peak's lower side shows how much, and no signal is mixed into that. By the
            // gamma law this margin, 7 dB for white noise and 15 dB for the narrowest, is passed by one level in 10¹⁰.
            int clear = peak + 4 * STEPS_PER_DB + (int) Math.ceil(1.8 * width);
            int bottom = clear;
            while (near(bottom + 1) < near(bottom) && bottom < clear + 6 * STEPS_PER_DB) {
                bottom++;
            }
            while (near(bottom - 1) < near(bottom) && 100 * near(clear) > height && bottom > peak + 3 * STEPS_PER_DB) {
                bottom--; // a weak signal begins inside the margin
            }
            boolean risesAgain = highest(bottom, STEPS) > 2 * near(bottom) + LEAST_PEAK;
            int at = risesAgain ? bottom : clear;
            if (near(at) * (risesAgain && at >= clear ? 4 : 20) <= height && sum(counts, at + 1, STEPS) > 0) {
                return Optional.of(new Valley(peak, width, at));
            }
        }
        return Optional.empty();
    }

    /** The histogram, smoothed over 2.5 dB. */
    private long near(int step) {
        return sum(counts, step - 2, step + 3);
    }

    private long highest(int from, int to) {
        return IntStream.rangeClosed(from, to).mapToLong(this::near).max().orElse(0);
    }

    private double mean(int from, int to) {
        double total = 0;
        for (int step = Math.max(0, from); step < Math.min(STEPS, to); step++) {
            total += (double) counts[step] * power(step);
        }
        return total / (double) sum(counts, from, to);
    }

    private static long sum(long[] values, int from, int to) {
        long sum = 0;
        for (int step = Math.max(0, from); step < Math.min(STEPS, to); step++) {
            sum += values[step];
        }
        return sum;
    }

    private static int step(double power) {
        return (int) Math.max(0, Math.min(STEPS - 1, Math.rint((Decibels.ofPower(power) - LOWEST_DB) * STEPS_PER_DB)));
    }

    private static double power(int step) {
        return Decibels.toPower(LOWEST_DB + (double) step / STEPS_PER_DB);
    }
}
