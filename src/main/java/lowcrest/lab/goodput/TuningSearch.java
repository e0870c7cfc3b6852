package lowcrest.lab.goodput;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.dsp.Seeds;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.Knob;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.adapt.PolicyTuning;

/**
 * One round of a search for the policy's tuned constants. Each in turn is tried a step lower and a step higher, in whole links on the
 * settings of its scene. It moves if that raises their goodput by more than chance would, and the next is tried with it moved.
 *
 * @param seeds the runs in each setting, which all values share
 */
public record TuningSearch(long seed, int seeds, double seconds) {
    /** A step multiplies or divides a value by this. */
    private static final double STEP = 1.5;

    /** A gain counts if it is so many of its standard errors, and at least this share. */
    private static final double SURE_ERRORS = 2;

    private static final double LEAST_GAIN = 0.002;

    /**
     * One constant's outcome.
     *
     * @param lower the goodput a step under the value that it had before, over that with it, as a geometric mean
     * @param higher the same a step above
     */
    public record Row(Knob knob, double value, double before, double lower, double higher) {}

    public TuningSearch {
        Contest.checkRuns(seeds, seconds);
    }

    /** Returns a row for each of the knobs, in the order of their scenes; fewer if the sweeper is stopped. */
    public List<Row> run(PolicyTuning start, List<Knob> knobs, Map<Knob.Scene, List<Setting>> scenes, Sweeper sweeper) {
        List<Row> rows = new ArrayList<>();
        PolicyTuning tuning = start;
        for (Knob.Scene scene :
                knobs.stream().map(knob -> knob.scene).distinct().sorted().toList()) {
            List<TrialRunner> runners = sweeper.each(
                    Objects.requireNonNull(scenes.get(scene)),
                    setting -> new TrialRunner(setting, Contest.OFDM, /* metered= */ false));
            double[] present = logGoodputs(runners, tuning, sweeper);
            for (Knob knob : knobs.stream().filter(each -> each.scene == scene).toList()) {
                double before = tuning.get(knob);
                PolicyTuning down = tuning.with(knob, rounded(before / STEP));
                PolicyTuning up = tuning.with(knob, rounded(Math.min(knob.most, before * STEP)));
                double[] lower = logGoodputs(runners, down, sweeper);
                double[] higher = logGoodputs(runners, up, sweeper);
                if (sweeper.isStopped()) {
                    return rows;
                }
                double lowerGain = gain(lower, present);
                double higherGain = gain(higher, present);
                double[] better = lowerGain > higherGain ? lower : higher;
                if (isSurelyBetter(better, present)) {
                    tuning = lowerGain > higherGain ? down : up;
                    present = better;
                }
                rows.add(new Row(knob, tuning.get(knob), before, Math.exp(lowerGain), Math.exp(higherGain)));
            }
        }
        return rows;
    }

    /** Takes the logarithms of the goodputs of like runs. */
    static boolean isSurelyBetter(double[] tried, double[] present) {
        double gain = gain(tried, present);
        double squares = IntStream.range(0, tried.length)
                .mapToDouble(n -> Math.pow(tried[n] - present[n] - gain, 2))
                .sum();
        return gain > LEAST_GAIN && gain > SURE_ERRORS * Math.sqrt(squares / (tried.length - 1) / tried.length);
    }

    private static double gain(double[] tried, double[] present) {
        return IntStream.range(0, tried.length)
                .mapToDouble(n -> tried[n] - present[n])
                .average()
                .orElseThrow();
    }

    /** Each run has a fading of its own, which is not that of {@code goodput} with the same seed. */
    private double[] logGoodputs(List<TrialRunner> runners, PolicyTuning tuning, Sweeper sweeper) {
        ModeChoices choices = ModeChoices.auto(ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE)
                .withTuning(tuning);
        List<double[]> each =
                sweeper.each(IntStream.range(0, runners.size()).boxed().toList(), n -> {
                    double[] logs = Seeds.random(seed + n, "tuning")
                            .longs(seeds)
                            .mapToDouble(run -> Math.log1p(runners.get(n)
                                    .run(choices, TrialRunner.Framing.FREE, seconds, run)
                                    .goodputBps()))
                            .toArray();
                    sweeper.count(seeds);
                    return logs;
                });
        return each.stream().flatMapToDouble(DoubleStream::of).toArray();
    }

    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue();
    }
}
