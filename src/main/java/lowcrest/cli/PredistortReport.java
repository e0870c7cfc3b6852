package lowcrest.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import lowcrest.amplifier.Basis;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.dsp.Bands;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import lowcrest.lab.pa.PredistortionTrial;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** The results of {@code pa predistort}, from trials at the power asked for and at each further decibel below it. */
record PredistortReport(List<PredistortionTrial> trials, FittedAmplifier scorer, double rateHz) {
    private static final double SUGGESTED_LOWER_DB = 2;

    /** {@code other} says that the scorer is not the model that the predistorter learnt from. */
    Report describe(String scorerName, boolean other, boolean bandwidthGiven) {
        PredistortionTrial trial = trials.get(0);
        PredistortionTrial lower = trials.get((int) SUGGESTED_LOWER_DB);
        String where = other ? "another model" : "the model that it learnt from";
        Report report = new Report("Predistortion takes ACLR from " + change(trial) + ", on " + where + ".")
                .value("aclr_before_db", trial.aclrDb(trial.before()))
                .value("aclr_after_db", trial.aclrDb(trial.after()))
                .value("aclr2_before_db", trial.before().leakage().secondDb())
                .value("aclr2_after_db", trial.after().leakage().secondDb())
                .value("evm_before_db", trial.evmDb(trial.before()))
                .value("evm_after_db", trial.evmDb(trial.after()))
                .value("power_change_db", trial.powerChangeDb())
                .value("backoff_db", trial.backoffDb())
                .value("scored_on", other ? "other" : "own")
                .value("saturated", trial.isSaturated())
                .value("bandwidth_hz", trial.bandShare() * rateHz)
                .line(
                        "scored on",
                        other
                                ? scorerName
                                : scorerName
                                        + ", whose errors it cancels too; a real amplifier gives less (see --score-on)")
                .line(
                        "channel",
                        (Double.isNaN(rateHz)
                                        ? String.format(Locale.ROOT, "%.3f of the sample rate", trial.bandShare())
                                        : Units.si(trial.bandShare() * rateHz, "Hz"))
                                + (bandwidthGiven ? " wide" : " wide, from the input's spectrum"))
                .line("the input's own ACLR", Units.db(Bands.aclrDb(trial.wanted(), trial.bandShare())));
        report.line(
                "second neighbours",
                String.format(
                        Locale.ROOT,
                        "ACLR from %.1f to %.1f dB",
                        trial.before().leakage().secondDb(),
                        trial.after().leakage().secondDb()));
        EmissionReport.addBasis(report, basis(trial));
        if (trial.isSaturated()) {
            report.line(
                    "saturated",
                    "the peaks need " + Units.db(trial.peakShortfallDb())
                            + " more than the amplifier gives, and clipping them alone leaves "
                            + Units.db(trial.clippedAclrDb()) + ". "
                            + Units.exact(SUGGESTED_LOWER_DB) + " dB more back-off (--lower "
                            + Units.exact(lower.lowerDb())
                            + ") takes ACLR from " + change(lower));
        }
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("input", trial.wanted());
        signals.put("output", trial.before().output());
        signals.put("output, predistorted", trial.after().output());
        signals.put("predistorted drive", trial.after().input());
        ModelReport.addSignals(report, signals, rateHz);
        report.figure(againstBackoff("ACLR", PredistortionTrial::aclrDb));
        return report.figure(againstBackoff("EVM", PredistortionTrial::evmDb));
    }

    private Figure againstBackoff(
            String name, ToDoubleBiFunction<PredistortionTrial, PredistortionTrial.Scored> figure) {
        Function<Function<PredistortionTrial, PredistortionTrial.Scored>, List<Figure.Point>> points =
                side -> trials.stream()
                        .map(trial ->
                                Figure.Point.of(trial.backoffDb(), figure.applyAsDouble(trial, side.apply(trial))))
                        .toList();
        return new Figure(
                        name + ", modelled",
                        Figure.Axis.linear("output back-off, dB"),
                        Figure.Axis.linear(name + ", dB"))
                .curve("without", Figure.Style.MEASURED, points.apply(PredistortionTrial::before))
                .curve("predistorted", Figure.Style.MEASURED, points.apply(PredistortionTrial::after));
    }

    Table table() {
        Table table = new Table(
                new Table.Column("lower_db", "lower by, dB", "%.1f"),
                new Table.Column("backoff_db", "back-off", "%.1f"),
                new Table.Column("aclr_before_db", "ACLR before", "%.1f"),
                new Table.Column("aclr_after_db", "after", "%.1f"),
                new Table.Column("evm_before_db", "EVM before", "%.1f"),
                new Table.Column("evm_after_db", "after", "%.1f"),
                new Table.Column("power_change_db", "power change", "%+.2f"),
                new Table.Column("basis", "basis", "%s"),
                Table.Column.hidden("aclr2_before_db"),
                Table.Column.hidden("aclr2_after_db"));
        trials.forEach(trial -> table.add(
                trial.lowerDb(),
                trial.backoffDb(),
                trial.aclrDb(trial.before()),
                trial.aclrDb(trial.after()),
                trial.evmDb(trial.before()),
                trial.evmDb(trial.after()),
                trial.powerChangeDb(),
                basis(trial).label(),
                trial.before().leakage().secondDb(),
                trial.after().leakage().secondDb()));
        return table;
    }

    private Basis basis(PredistortionTrial trial) {
        boolean covered = scorer.covers(Signals.powerDbfs(trial.before().input()), Bands.occupiedShare(trial.wanted()))
                && !scorer.needsOtherRate(rateHz);
        return covered ? Basis.MODELLED : Basis.EXTRAPOLATED;
    }

    private static String change(PredistortionTrial trial) {
        return String.format(Locale.ROOT, "%.1f to %.1f dB", trial.aclrDb(trial.before()), trial.aclrDb(trial.after()));
    }
}
