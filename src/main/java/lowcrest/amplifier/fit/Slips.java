package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.amplifier.fit.Lines.Point;
import lowcrest.dsp.meter.Ranked;

/** Finds where a recorder lost or repeated samples. A line alone would take such a step for drift, or for a carrier offset. */
final class Slips {
    /** A step must explain so many times the variance of a point. */
    private static final double LEAST_GAIN = 40;

    private static final double LEAST_JUMP_RAD = 0.05;
    private static final int MOST_STEPS = 64;
    private static final double MEDIAN_OF_A_GAUSSIAN_SQUARED = 0.455;

    private final List<Point> delays;
    private final double leastGain;

    /** Where each group starts, and where the last one ends. */
    private final TreeSet<Integer> bounds = new TreeSet<>();

    private Slips(List<Point> delays) {
        this.delays = delays;
        leastGain = LEAST_GAIN * variance(delays);
        bounds.addAll(List.of(0, delays.size()));
    }

    /**
     * The indices that part the delays into groups with no step inside, from 0 to their count. Steps are added while one explains more
     * than the scatter could, and then those that are too small to be samples are taken out again.
     */
    static List<Integer> inDelay(List<Point> delays, double leastStep) {
        Slips slips = new Slips(delays);
        boolean changed = delays.size() > 3;
        for (int n = 0; n < Math.min(MOST_STEPS, delays.size() / 3) && changed; n++) {
            changed = slips.addBestStep();
        }
        do {
            changed = slips.dropWeakestStep(leastStep);
        } while (changed);
        return List.copyOf(slips.bounds);
    }

    /**
     * The same for phases, in which a slip shows first when the carrier is off the centre. Phases wander, so only a jump between
     * neighbours counts.
     */
    static List<Integer> inPhase(List<Point> phases) {
        double[] rises = rises(phases);
        double variance = median(DoubleStream.of(rises).map(rise -> rise * rise)) / MEDIAN_OF_A_GAUSSIAN_SQUARED;
        double leastRad = Math.max(LEAST_JUMP_RAD, Math.sqrt(LEAST_GAIN * variance));
        return IntStream.rangeClosed(0, phases.size())
                .filter(n -> n == 0 || n == phases.size() || Math.abs(rises[n - 1]) > leastRad)
                .boxed()
                .toList();
    }

    static <T> List<List<T>> split(List<T> items, List<Integer> bounds) {
        return IntStream.range(1, bounds.size())
                .mapToObj(n -> items.subList(bounds.get(n - 1), bounds.get(n)))
                .toList();
    }

    static double median(DoubleStream values) {
        return new Ranked(values).upperMedian();
    }

    /** Estimates a point's variance from the medians of the differences between neighbours, which a few steps do not move. */
    private static double variance(List<Point> points) {
        double[] rises = rises(points);
        IntToDoubleFunction scatter = n -> rises[n]
                * rises[n]
                / (1 / points.get(n).weight() + 1 / points.get(n + 1).weight());
        return median(IntStream.range(0, rises.length).mapToDouble(scatter)) / MEDIAN_OF_A_GAUSSIAN_SQUARED;
    }

    /** From each point to the next, beyond the median slope. */
    private static double[] rises(List<Point> points) {
        IntToDoubleFunction rise = n -> points.get(n).y() - points.get(n - 1).y();
        IntToDoubleFunction run = n -> points.get(n).x() - points.get(n - 1).x();
        double slope = median(
                IntStream.range(1, points.size()).mapToDouble(n -> rise.applyAsDouble(n) / run.applyAsDouble(n)));
        return IntStream.range(1, points.size())
                .mapToDouble(n -> rise.applyAsDouble(n) - slope * run.applyAsDouble(n))
                .toArray();
    }

    /** A step s explains (Σ w·r·s)² / Σ w·s⊥² of the residuals r, where s⊥ is the part of it that the lines cannot follow. */
    private boolean addBestStep() {
        List<Integer> starts = List.copyOf(bounds);
        Lines lines = new Lines(split(delays, starts), Lines.Kind.LEVELS_AND_SLOPE);
        int best = 0;
        double bestGain = leastGain;
        for (int group = 0; group + 1 < starts.size(); group++) {
            double weight = 0;
            double moment = 0;
            double residual = 0;
            for (int n = starts.get(group); n + 1 < starts.get(group + 1); n++) {
                Point point = delays.get(n);
                weight += point.weight();
                moment += point.weight() * (point.x() - lines.meansX[group]);
                residual += point.weight() * (point.y() - lines.at(group, point.x()));
                double free = weight * (1 - weight / lines.weights[group]) - moment * moment / lines.spread;
                if (free > 0 && residual * residual / free > bestGain) {
                    bestGain = residual * residual / free;
                    best = n + 1;
                }
            }
        }
        return bounds.add(best);
    }

    private boolean dropWeakestStep(double leastStep) {
        List<Integer> starts = List.copyOf(bounds);
        Lines lines = new Lines(split(delays, starts), Lines.Kind.LEVELS_AND_SLOPE);
        double error = lines.error(split(delays, starts));
        int weakest = 0;
        double least = 1;
        for (int group = 1; group + 1 < starts.size(); group++) {
            List<Integer> others = new ArrayList<>(starts);
            others.remove(group);
            List<List<Point>> merged = split(delays, others);
            double gain = new Lines(merged, Lines.Kind.LEVELS_AND_SLOPE).error(merged) - error;
            double step = lines.at(group, 0) - lines.at(group - 1, 0);
            double strength = Math.min(Math.pow(step / leastStep, 2), gain / leastGain);
            if (strength < least) {
                least = strength;
                weakest = starts.get(group);
            }
        }
        return weakest > 0 && bounds.remove(weakest);
    }
}
