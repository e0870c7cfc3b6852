package lowcrest.cli.pa;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.Basis;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Job;
import lowcrest.cli.results.EmissionReport;
import lowcrest.cli.results.Figures;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.io.Units;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Reading;
import lowcrest.lab.pa.Survey;
import lowcrest.lab.pa.Views;
import lowcrest.modem.Scheme;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** Runs a survey, and turns it into files and a result. */
record SurveyReport(
        Scheme scheme,
        RigOptions.Bench bench,
        CalibrationOptions calibration,
        Optional<Floor> floor,
        boolean simulated) {
    /** Nearer than this to a floor, a reading is as much the set-up's as the amplifier's. */
    private static final double NEAR_FLOOR_DB = 6;

    Job.Outcome of(Survey survey, double limitDbfs, boolean bypassed, SurveyFiles files, Consumer<Table> writeCsv) {
        List<Reading> steps = survey.stepUpTo(limitDbfs);
        for (int n = 0; n < steps.size(); n++) {
            files.write(
                    (bypassed ? "bypassed-" : "step-") + (n + 1), steps.get(n).pair(), bench.conditions());
        }
        Reading top = survey.top();
        Table table = table(bypassed);
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("drive", top.pair().input());
        signals.put("output", top.pair().output());
        Map<String, Samples> symbols = new LinkedHashMap<>(Map.of("output", top.symbols()));
        Report report;
        if (bypassed) {
            files.write(
                    "floor.json",
                    Floor.of(bench.conditions(), bench.receiveGainsDb(), steps).toJson());
            steps.forEach(step -> addRow(table, step, false, Double.NaN));
            report = new Report("The set-up alone has an ACLR of " + Units.db(top.aclrDb()) + " and an EVM of "
                    + Units.db(top.evmDb()) + " at " + Units.db(top.driveDbfs()) + "FS.");
            addCurves(report, "drive, dBFS", steps, List.of(), Reading::driveDbfs);
        } else {
            Fit fit = survey.fit(bench.conditions());
            files.write("model.json", ModelFile.write(fit.amplifier(), fit.closest()));
            Survey.Corrected corrected = survey.correct(fit);
            Reading after = corrected.reading();
            files.write("dpd.json", ModelFile.write(corrected.predistorter()));
            files.write("predistorted", after.pair(), bench.conditions());
            double saturationDbfs = fit.amplifier().saturationDbfs();
            steps.forEach(step -> addRow(table, step, false, saturationDbfs));
            addRow(table, after, true, saturationDbfs);
            report = headline(top, after);
            ModelReport.add(
                    report,
                    fit,
                    top.pair(),
                    "held-out samples",
                    calibration,
                    floor.map(Floor::gainDb).orElse(calibration.setUpGainDb()));
            addCurves(report, "output back-off, dB", steps, List.of(after), step -> saturationDbfs - step.outputDbfs());
            signals.put("output, predistorted", after.pair().output());
            symbols.put("output, predistorted", after.symbols());
        }
        ModelReport.addSignals(report, signals, bench.conditions().sampleRateHz());
        report.figure(Figures.of(Views.constellation(symbols)))
                .table(table)
                .value("rows", table.records())
                .value("stopped_by_clipping", survey.stop().isPresent())
                .value("simulated", simulated)
                .line(
                        "signal",
                        scheme.label() + " " + scheme.modulation().label() + ", each reading the mean of "
                                + (int) top.pair().loops() + " loops");
        EmissionReport.addBasis(report, basis());
        files.folder().ifPresent(folder -> report.line("kept in", folder.toString()));
        writeCsv.accept(table);
        return new Job.Outcome(report, survey.stop().map(cause -> "stopped under the limit: " + cause));
    }

    private Report headline(Reading before, Reading after) {
        double changeDb = after.outputDbfs() - before.outputDbfs();
        Report report = new Report(String.format(
                        Locale.ROOT,
                        "Predistortion takes ACLR from %.1f to %.1f dB, measured by %s receiver.",
                        before.aclrDb(),
                        after.aclrDb(),
                        simulated ? "a simulated" : "the"))
                .value("aclr_before_db", before.aclrDb())
                .value("aclr_after_db", after.aclrDb())
                .value("evm_before_db", before.evmDb())
                .value("evm_after_db", after.evmDb())
                .value("power_change_db", changeDb)
                .line("output power", String.format(Locale.ROOT, "changed by %+.2f dB", changeDb));
        if (after.noiseAclrDb() < after.aclrDb() + NEAR_FLOOR_DB) {
            report.line(
                    "noise",
                    "alone it would show " + Units.db(after.noiseAclrDb())
                            + "; more --averages or less attenuation may read higher");
        }
        return report;
    }

    private Table table(boolean bypassed) {
        return new Table(
                Table.Column.hidden("waveform"),
                new Table.Column("dpd", "DPD", "%s").shownIf(!bypassed),
                new Table.Column("drive_dbfs", "drive, dBFS", "%.1f"),
                new Table.Column("output_dbfs", "output", "%.1f"),
                new Table.Column("output_dbm", "dBm", "%.1f").shownIf(calibration.isKnown()),
                new Table.Column("backoff_db", "back-off, dB", "%.1f").shownIf(!bypassed),
                new Table.Column("aclr_db", "ACLR", "%.1f"),
                new Table.Column("noise_aclr_db", "noise alone", "%.1f"),
                new Table.Column("floor_aclr_db", "bypassed", "%.1f").shownIf(floor.isPresent()),
                new Table.Column("evm_db", "EVM", "%.1f"),
                new Table.Column("floor_evm_db", "bypassed", "%.1f").shownIf(floor.isPresent()),
                new Table.Column("papr_db", "PAPR out", "%.1f"),
                new Table.Column("basis", "basis", "%s"),
                Table.Column.hidden("aclr2_db"));
    }

    private void addRow(Table table, Reading reading, boolean predistorted, double saturationDbfs) {
        table.add(
                scheme.label(),
                predistorted,
                reading.driveDbfs(),
                reading.outputDbfs(),
                calibration.dbm(reading.outputDbfs()),
                saturationDbfs - reading.outputDbfs(),
                reading.aclrDb(),
                reading.noiseAclrDb(),
                floor.map(known -> known.at(reading.driveDbfs(), Floor.Level::aclrDb))
                        .orElse(Double.NaN),
                reading.evmDb(),
                floor.map(known -> known.at(reading.driveDbfs(), Floor.Level::evmDb))
                        .orElse(Double.NaN),
                Signals.paprDb(reading.pair().output()),
                basis().label(),
                reading.aclr2Db());
    }

    private Basis basis() {
        return simulated ? Basis.MODELLED : Basis.MEASURED;
    }

    private void addCurves(
            Report report, String xLabel, List<Reading> steps, List<Reading> corrected, ToDoubleFunction<Reading> x) {
        for (boolean aclr : List.of(true, false)) {
            String name = aclr ? "ACLR" : "EVM";
            ToDoubleFunction<Reading> y = aclr ? Reading::aclrDb : Reading::evmDb;
            Figure figure = new Figure(name, Figure.Axis.linear(xLabel), Figure.Axis.linear(name + ", dB"))
                    .curve("output", Figure.Style.MEASURED, points(steps, x, y));
            if (!corrected.isEmpty()) {
                figure.curve("predistorted", Figure.Style.MARKS, points(corrected, x, y));
            }
            floor.ifPresent(known -> figure.curve(
                    "bypassed",
                    Figure.Style.THEORY,
                    points(
                            steps,
                            x,
                            step -> known.at(step.driveDbfs(), aclr ? Floor.Level::aclrDb : Floor.Level::evmDb))));
            report.figure(figure);
        }
    }

    private static List<Figure.Point> points(
            List<Reading> readings, ToDoubleFunction<Reading> x, ToDoubleFunction<Reading> y) {
        return readings.stream()
                .map(reading -> Figure.Point.of(x.applyAsDouble(reading), y.applyAsDouble(reading)))
                .toList();
    }
}
