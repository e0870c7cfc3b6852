package lowcrest.lab.analysis;

import static lowcrest.lab.analysis.BurstRule.CELL;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Rails;
import lowcrest.dsp.meter.Spectrum;

/**
 * Cuts a stream into bursts and gaps, a long stretch at a time. Each stretch is surveyed before it is cut, so the rule rests
 * on all that came before and on the stretch itself. Until a floor shows, the stream is passed on as one burst; that is
 * withdrawn if it turns out to have been the floor.
 */
final class BurstFinder {

    private final Analyzer.Settings settings;
    private final PowerMeters meters;
    private final NoiseFloor floor;
    private final NoiseFloor latest;
    private final RestingPoint rest = new RestingPoint();
    /** Each sample's power less DC, and zeros past the last. */
    private final float[] powers;

    private final MovingMean levels;
    private Optional<BurstRule> rule = Optional.empty();
    private long ruleFrom;
    private OptionalLong floorRoseBy = OptionalLong.empty();
    private double energyBeforeRule;
    private boolean inBurst;

    BurstFinder(int capacity, double leastPower, Analyzer.Settings settings, PowerMeters meters) {
        this.settings = settings;
        this.meters = meters;
        floor = new NoiseFloor(leastPower);
        latest = new NoiseFloor(leastPower);
        powers = new float[capacity + CELL];
        levels = new MovingMean(powers);
    }

    /** Returns the bursts so far, with the spectrum that was taken of them. */
    Analysis.Bursts bursts(Optional<Spectrum> spectrum) {
        return new Analysis.Bursts(
                rule, ruleFrom, floorRoseBy, meters.bursts, List.copyOf(meters.listed), meters.burstCcdf, spectrum);
    }

    /**
     * Passes on as many of the first {@code count} samples as can be judged, and notes in the stretch how many.
     *
     * @param held how many of them the stretch before left over
     * @param last whether the stream ends here
     */
    void cut(SampleStretch stretch, int held, int count, boolean last) {
        rest.find(stretch.x, count);
        Rails.power(stretch.x, 0, rest.re, rest.im, powers, 0, count);
        Arrays.fill(powers, count, count + CELL, 0);
        double energy = 0;
        for (int at = held; at + CELL <= count; at += CELL) {
            float sum = Rails.sum(powers, at, at + CELL);
            latest.add(sum / CELL);
            energy += sum;
        }
        double ownFloor = latest.parting().map(NoiseFloor.Parting::floor).orElse(0.0);
        floor.takeFrom(latest);
        updateRule(stretch);
        if (rule.isPresent()) {
            if (floorRoseBy.isEmpty() && ownFloor > rule.get().release()) {
                floorRoseBy = OptionalLong.of(stretch.start + count);
            }
            levels.reset(count, rule.get().windowSamples());
            stretch.count = gate(stretch, count, last, rule.get());
        } else {
            inBurst = true;
            energyBeforeRule += energy;
            stretch.count = count;
            meters.run(stretch, 0, count, /* inBurst= */ true);
        }
        if (last && inBurst) {
            meters.endBurst();
        }
    }

    private void updateRule(SampleStretch stretch) {
        Optional<NoiseFloor.Parting> parting = floor.parting();
        if (settings.thresholdDbfs().isPresent()) {
            double threshold = Decibels.toPower(settings.thresholdDbfs().getAsDouble());
            OptionalDouble noise =
                    parting.stream().mapToDouble(NoiseFloor.Parting::floor).findFirst();
            rule = Optional.of(BurstRule.at(threshold, floor.meanAbove(threshold), noise, settings.gapSamples()));
        } else if (parting.isPresent()) {
            BurstRule found = BurstRule.above(parting.get(), settings.gapSamples());
            if (rule.isEmpty() && !(energyBeforeRule > found.threshold() * (double) stretch.start)) {
                meters.withdraw(stretch);
                inBurst = false;
            }
            if (rule.isEmpty() || found.differsFrom(rule.get())) {
                ruleFrom = rule.isEmpty() ? 0 : stretch.start;
                rule = Optional.of(found);
            }
        }
    }

    private int gate(SampleStretch stretch, int count, boolean last, BurstRule rule) {
        int window = rule.windowSamples();
        int limit = last ? count : count - rule.gapSamples();
        int done = 0;
        for (int n = 0; n < limit; ) {
            n = inBurst
                    ? levels.firstPast(n, limit, -1, rule.release())
                    : levels.firstPast(n, limit, 1, rule.threshold());
            if (n == limit) {
                break;
            }
            if (inBurst) {
                int gapEnd = Math.min(count, n + rule.gapSamples() - window + 1);
                int resumed = levels.firstPast(n, gapEnd, 1, rule.threshold());
                if (resumed < gapEnd) {
                    n = resumed;
                    continue;
                }
            }
            int edge = inBurst ? end(n, window, rule.release()) : start(n, window, rule.release());
            meters.run(stretch, done, edge, inBurst);
            if (inBurst) {
                meters.endBurst();
            }
            done = edge;
            n = inBurst ? edge : edge + 1;
            inBurst = !inBurst;
        }
        // A burst that has just begun keeps its first sample, so that the next stretch cannot end it empty.
        int end = Math.min(count, Math.max(limit, inBurst ? done + 1 : done));
        meters.run(stretch, done, end, inBurst);
        return end;
    }

    /** The likeliest step up within a window: the sample from which most power lies over the level. */
    private int start(int from, int window, float level) {
        int best = from;
        float excess = 0;
        float most = Float.NEGATIVE_INFINITY;
        for (int n = from + window - 1; n >= from; n--) {
            excess += powers[n] - level;
            if (powers[n] > level && excess >= most) {
                most = excess;
                best = n;
            }
        }
        return best;
    }

    /** The likeliest step down, as the first sample of the gap. */
    private int end(int from, int window, float level) {
        int best = from;
        float excess = 0;
        float most = 0;
        for (int n = from; n < from + window; n++) {
            excess += powers[n] - level;
            if (excess > most) {
                most = excess;
                best = n + 1;
            }
        }
        return best;
    }
}
