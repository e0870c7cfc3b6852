package lowcrest.cli.pa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.pa.PredistortionTrial;
import lowcrest.lab.pa.PredistortionTrial.Summary;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/**
 * The results of {@code pa predistort}.
 *
 * @param trial at the power asked for
 * @param rows at that power, and at each further decibel below it
 */
record PredistortReport(PredistortionTrial trial, List<Summary> rows, FittedAmplifier scorer, double rateHz) {
    private static final double SUGGESTED_LOWER_DB = 2;

    /** {@code other} says that the scorer is not the model that the predistorter learnt from. */
    Report describe(String scorerName, boolean other, boolean bandwidthGiven) {
        Summary first = rows.get(0);
        Summary lower = rows.get((int) SUGGESTED_LOWER_DB);
        Spectrum.Band channel = trial.channel();
        double secondBeforeDb = trial.before().leakage().secondDb();
        double secondAfterDb = trial.after().leakage().secondDb();
        String caveat = other ? "" : ", whose errors it cancels too; a real amplifier gives less (see --score-on)";
        String middle = channel.centreHz() == 0
                ? ""
                : "; its middle is " + ModelReport.span(Math.abs(channel.centreHz()), rateHz)
                        + (channel.centreHz() > 0 ? " above" : " below") + " the recording's";
        String width = ModelReport.span(channel.widthHz(), rateHz) + " wide";
        String where = other ? "another model" : "the model that it learnt from";
        Report report = new Report("Predistortion takes ACLR from " + change(first) + ", on " + where + ".")
                .value("aclr_before_db", aclrDb(first.before()))
                .value("aclr_after_db", aclrDb(first.after()))
                .value("aclr2_before_db", secondBeforeDb)
                .value("aclr2_after_db", secondAfterDb)
                .value("evm_before_db", first.before().evmDb())
                .value("evm_after_db", first.after().evmDb())
                .value("power_change_db", first.powerChangeDb())
                .value("backoff_db", trial.backoffDb())
                .value("scored_on", other ? "other" : "own")
                .value("saturated", trial.isSaturated())
                .value("bandwidth_hz", channel.widthHz() * rateHz)
                .value("channel_offset_hz", channel.centreHz() * rateHz)
                .line("scored on", scorerName + caveat)
                .line("channel", width + (bandwidthGiven ? "" : ", from the input's spectrum") + middle)
                .line("the input's own ACLR", Units.db(Bands.aclrDb(trial.wanted(), channel)))
                .line("second neighbours", "ACLR from %.1f to %.1f dB", secondBeforeDb, secondAfterDb);
        EmissionReport.addBasis(report, basis(first, Bands.occupied(trial.wanted())));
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
        report.figure(againstBackoff("ACLR", PredistortReport::aclrDb));
        report.figure(againstBackoff("EVM", PredistortionTrial.Figures::evmDb));
        return report.mainTable("rows", table());
    }

    private Figure againstBackoff(String name, ToDoubleFunction<PredistortionTrial.Figures> figure) {
        ToDoubleFunction<Summary> x = Summary::backoffDb;
        return new Figure(name + ", modelled", "output back-off, dB", name + ", dB")
                .with(Curve.of("without", Style.MEASURED, rows, x, row -> figure.applyAsDouble(row.before())))
                .with(Curve.of("predistorted", Style.MEASURED, rows, x, row -> figure.applyAsDouble(row.after())));
    }

    private Table table() {
        Spectrum.Band occupied = Bands.occupied(trial.wanted());
        return new Rows<>(rows)
                .column("lower_db", "lower by, dB", "%.1f", Summary::lowerDb)
                .column("backoff_db", "back-off", "%.1f", Summary::backoffDb)
                .column("aclr_before_db", "ACLR before", "%.1f", row -> aclrDb(row.before()))
                .column("aclr_after_db", "ACLR after", "%.1f", row -> aclrDb(row.after()))
                .column(
                        "evm_before_db",
                        "EVM before",
                        "%.1f",
                        row -> row.before().evmDb())
                .column("evm_after_db", "EVM after", "%.1f", row -> row.after().evmDb())
                .column("power_change_db", "power change", "%+.2f", Summary::powerChangeDb)
                .column("basis", "basis", "%s", row -> basis(row, occupied).label())
                .hidden("aclr2_before_db", row -> row.before().leakage().secondDb())
                .hidden("aclr2_after_db", row -> row.after().leakage().secondDb());
    }

    private EmissionBasis basis(Summary row, Spectrum.Band occupied) {
        boolean covered = scorer.covers(row.before().driveDbfs(), occupied) && !scorer.needsOtherRate(rateHz);
        return covered ? EmissionBasis.MODELLED : EmissionBasis.EXTRAPOLATED;
    }

    private static double aclrDb(PredistortionTrial.Figures figures) {
        return figures.leakage().firstDb();
    }

    private static String change(Summary row) {
        return Units.format("%.1f to %.1f dB", aclrDb(row.before()), aclrDb(row.after()));
    }
}
