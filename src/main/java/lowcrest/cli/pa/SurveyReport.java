package lowcrest.cli.pa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Job;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Reading;
import lowcrest.lab.pa.Survey;
import lowcrest.lab.pa.Views;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/** Runs a survey, and turns it into files and a result. */
record SurveyReport(Scheme scheme, RigCommand.Bench bench, Calibration calibration, boolean simulated) {
    /** Nearer than this to a floor, a reading is as much the set-up's as the amplifier's. */
    private static final double NEAR_FLOOR_DB = 6;

    Job.Outcome of(Survey survey, double limitDbfs, boolean bypassed, SurveyFiles files) {
        List<Reading> steps = survey.stepUpTo(limitDbfs);
        Conditions conditions = bench.conditions();
        for (int n = 0; n < steps.size(); n++) {
            files.write(
                    (bypassed ? "bypassed-" : "step-") + (n + 1), steps.get(n).pair(), conditions);
        }
        Reading top = survey.top();
        Table table;
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("drive", top.pair().input());
        signals.put("output", top.pair().output());
        Map<String, Samples> symbols = new LinkedHashMap<>(Map.of("output", top.symbols()));
        Report report;
        if (bypassed) {
            files.write(
                    "floor.json",
                    Floor.of(conditions, bench.receiveGainsDb(), steps).toJson());
            table = table(steps, List.of(), Double.NaN);
            report = new Report("The set-up alone has an ACLR of " + Units.db(top.aclrDb()) + " and an EVM of "
                    + Units.db(top.evmDb()) + " at " + Units.db(top.driveDbfs()) + "FS.");
            addCurves(report, "drive, dBFS", steps, List.of(), Reading::driveDbfs);
        } else {
            Fit fit = survey.fit(conditions);
            files.write("model.json", ModelFile.write(fit.amplifier(), fit.closest()));
            Survey.Corrected corrected = survey.correct(fit);
            Reading after = corrected.reading();
            files.write("dpd.json", ModelFile.write(corrected.predistorter()));
            files.write("predistorted", after.pair(), conditions);
            double saturationDbfs = fit.amplifier().saturationDbfs();
            table = table(steps, List.of(after), saturationDbfs);
            report = headline(top, after);
            ModelReport.add(report, fit, top.pair(), "held-out samples", calibration);
            addCurves(report, "output back-off, dB", steps, List.of(after), step -> saturationDbfs - step.outputDbfs());
            signals.put("output, predistorted", after.pair().output());
            symbols.put("output, predistorted", after.symbols());
        }
        ModelReport.addSignals(report, signals, conditions.sampleRateHz());
        report.figure(Views.constellation(symbols))
                .mainTable("rows", table)
                .value("stopped_by_clipping", survey.stop().isPresent())
                .value("simulated", simulated)
                .line(
                        "signal",
                        scheme.label() + " " + scheme.modulation().label() + ", each reading the mean of "
                                + (int) top.pair().loops() + " loops");
        EmissionReport.addBasis(report, basis());
        files.folder().ifPresent(folder -> report.line("kept in", folder.toString()));

        return new Job.Outcome(report, survey.stop().map(cause -> "stopped under the limit: " + cause));
    }

    private Report headline(Reading before, Reading after) {
        double changeDb = after.outputDbfs() - before.outputDbfs();
        Report report = new Report(Units.format(
                        "Predistortion takes ACLR from %.1f to %.1f dB, measured by %s receiver.",
                        before.aclrDb(), after.aclrDb(), simulated ? "a simulated" : "the"))
                .value("aclr_before_db", before.aclrDb())
                .value("aclr_after_db", after.aclrDb())
                .value("evm_before_db", before.evmDb())
                .value("evm_after_db", after.evmDb())
                .value("power_change_db", changeDb)
                .line("output power", "changed by %+.2f dB", changeDb);
        if (after.noiseAclrDb() < after.aclrDb() + NEAR_FLOOR_DB) {
            report.line(
                    "noise",
                    "alone it would show " + Units.db(after.noiseAclrDb())
                            + "; more --averages or less attenuation may read higher");
        }
        return report;
    }

    /** Lists the readings. For a bypassed run {@code corrected} is empty, and the saturation is NaN. */
    private Table table(List<Reading> steps, List<Reading> corrected, double saturationDbfs) {
        return new Rows<>(List.of(false, true))
                .hidden("waveform", dpd -> scheme.label())
                .column("dpd", "DPD", "%s", dpd -> dpd)
                .shownIf(!corrected.isEmpty())
                .split(dpd -> dpd ? corrected : steps)
                .column("drive_dbfs", "drive, dBFS", "%.1f", Reading::driveDbfs)
                .column("output_dbfs", "output", "%.1f", Reading::outputDbfs)
                .column("output_dbm", "output", "%.1f", row -> calibration.dbm(row.outputDbfs()))
                .shownIf(calibration.knowsDbm())
                .column("backoff_db", "back-off, dB", "%.1f", row -> saturationDbfs - row.outputDbfs())
                .shownIf(!corrected.isEmpty())
                .column("aclr_db", "ACLR", "%.1f", Reading::aclrDb)
                .column("noise_aclr_db", "ACLR of noise", "%.1f", Reading::noiseAclrDb)
                .column("floor_aclr_db", "ACLR bypassed", "%.1f", row -> floorAt(row, Floor.Level::aclrDb))
                .shownIf(calibration.floor().isPresent())
                .column("evm_db", "EVM", "%.1f", Reading::evmDb)
                .column("floor_evm_db", "EVM bypassed", "%.1f", row -> floorAt(row, Floor.Level::evmDb))
                .shownIf(calibration.floor().isPresent())
                .column(
                        "papr_db",
                        "PAPR out",
                        "%.1f",
                        row -> Signals.paprDb(row.pair().output()))
                .column("basis", "basis", "%s", row -> basis().label())
                .hidden("aclr2_db", Reading::aclr2Db);
    }

    private double floorAt(Reading reading, ToDoubleFunction<Floor.Level> figure) {
        return calibration.floorAt(reading.driveDbfs(), figure);
    }

    private EmissionBasis basis() {
        return simulated ? EmissionBasis.MODELLED : EmissionBasis.MEASURED;
    }

    private void addCurves(
            Report report, String xLabel, List<Reading> steps, List<Reading> corrected, ToDoubleFunction<Reading> x) {
        for (boolean aclr : List.of(true, false)) {
            String name = aclr ? "ACLR" : "EVM";
            ToDoubleFunction<Reading> y = aclr ? Reading::aclrDb : Reading::evmDb;
            Figure figure =
                    new Figure(name, xLabel, name + ", dB").with(Curve.of("output", Style.MEASURED, steps, x, y));
            if (!corrected.isEmpty()) {
                figure.with(Curve.of("predistorted", Style.MARKS, corrected, x, y));
            }
            if (calibration.floor().isPresent()) {
                ToDoubleFunction<Floor.Level> level = aclr ? Floor.Level::aclrDb : Floor.Level::evmDb;
                figure.with(Curve.of("bypassed", Style.THEORY, steps, x, step -> floorAt(step, level)));
            }
            report.figure(figure);
        }
    }
}
