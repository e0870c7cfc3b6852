package lowcrest.lab.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.lab.stats.Proportion;
import lowcrest.modem.Scheme;
import lowcrest.report.Figure.Point;

/**
 * One scheme at one step. Loss counts every frame that was to be sent; the other figures are of the measured ones.
 *
 * @param raw bit errors before the decoder
 */
public record Summary(
        Scheme scheme,
        int step,
        int measured,
        Proportion lost,
        Proportion decoded,
        Proportion raw,
        Estimate snrDb,
        Estimate evmDb,
        Estimate aclrDb,
        Estimate powerDbfs,
        Estimate paprDb,
        Estimate idealPaprDb) {
    /** A mean over frames, and its 95% interval. */
    public record Estimate(double value, double low, double high) {
        /** NaN with no trials. */
        public static Estimate of(Proportion errors) {
            return errors.trials() == 0
                    ? new Estimate(Double.NaN, Double.NaN, Double.NaN)
                    : new Estimate(errors.rate(), errors.low(), errors.high());
        }

        public Point at(double x) {
            return new Point(x, value, low, high);
        }
    }

    /** Scheme by scheme, each in the order of the steps. */
    public static List<Summary> of(Experiment experiment, List<FrameRecord> records) {
        List<Summary> summaries = new ArrayList<>();
        int steps = experiment.steps().size();
        double[] places = IntStream.range(0, steps).asDoubleStream().toArray();
        for (int s = 0; s < experiment.schemes().size(); s++) {
            int scheme = s;
            List<List<FrameRecord>> cells = IntStream.range(0, steps)
                    .mapToObj(step -> measured(experiment, records, scheme, step))
                    .toList();
            ToIntFunction<FrameRecord> bits = frame -> 8 * experiment.frameBytes();
            List<Proportion> decoded = ErrorTally.along(cells, cell -> tally(cell, bits, FrameRecord::errors), places);
            List<Proportion> raw =
                    ErrorTally.along(cells, cell -> tally(cell, FrameRecord::rawBits, FrameRecord::rawErrors), places);
            for (int step = 0; step < steps; step++) {
                List<FrameRecord> cell = cells.get(step);
                long good = cell.stream()
                        .filter(frame -> frame.status() == FrameRecord.Status.GOOD)
                        .count();
                long rawBits = cell.stream().mapToLong(FrameRecord::rawBits).sum();
                summaries.add(new Summary(
                        experiment.schemes().get(scheme),
                        step,
                        cell.size(),
                        new Proportion(experiment.frames() - good, experiment.frames()),
                        decoded.get(step),
                        new Proportion(
                                raw.get(step).failures(), rawBits, raw.get(step).designEffect()),
                        ofPowers(cell, FrameRecord::snrDb, 1),
                        ofPowers(cell, FrameRecord::evmDb, 1),
                        ofPowers(cell, FrameRecord::aclrDb, -1),
                        ofPowers(cell, FrameRecord::powerDbfs, 1),
                        ofDecibels(cell, FrameRecord::paprDb),
                        ofDecibels(cell, FrameRecord::idealPaprDb)));
            }
        }
        return summaries;
    }

    private static List<FrameRecord> measured(Experiment experiment, List<FrameRecord> records, int scheme, int step) {
        return records.subList(step * experiment.perStep(), (step + 1) * experiment.perStep()).stream()
                .filter(frame -> experiment.schemeOf(frame.index()) == scheme
                        && frame.status().isMeasured())
                .toList();
    }

    private static ErrorTally tally(
            List<FrameRecord> cell, ToIntFunction<FrameRecord> bits, ToIntFunction<FrameRecord> errors) {
        ErrorTally tally = new ErrorTally(cell.stream().mapToInt(bits).max().orElse(1));
        for (FrameRecord frame : cell) {
            tally = tally.plus(errors.applyAsInt(frame));
        }
        return tally;
    }

    /** The mean of the ratios that the decibels stand for; with a sign of −1, of their inverses, as for leakage. */
    private static Estimate ofPowers(List<FrameRecord> cell, ToDoubleFunction<FrameRecord> db, int sign) {
        Mean mean = new Mean();
        cell.forEach(frame -> mean.add(Decibels.toPower(sign * db.applyAsDouble(frame))));
        double middleDb = sign * Decibels.ofPower(mean.value());
        double halfDb = Decibels.ofPower(Math.E) * mean.halfWidth() / mean.value();
        return new Estimate(middleDb, middleDb - halfDb, middleDb + halfDb);
    }

    private static Estimate ofDecibels(List<FrameRecord> cell, ToDoubleFunction<FrameRecord> db) {
        Mean mean = new Mean();
        cell.forEach(frame -> mean.add(db.applyAsDouble(frame)));
        return new Estimate(mean.value(), mean.value() - mean.halfWidth(), mean.value() + mean.halfWidth());
    }
}
