package lowcrest.cli.pa;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import lowcrest.cli.results.Figures;
import lowcrest.dsp.Samples;
import lowcrest.io.Units;
import lowcrest.lab.pa.Comparison;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Views;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** The result of {@code pa compare}. */
record RankingReport(
        List<Comparison.Row> rows, Comparison.Limits limits, CalibrationOptions calibration, Optional<Floor> floor) {
    /** Curves are drawn up to this far past the largest back-off that was chosen. */
    private static final double SHOWN_BEYOND_DB = 3;

    Report of(double sampleRateHz, Consumer<Table> writeCsv) {
        List<Comparison.Row> ranked = rows.stream()
                .sorted(Comparator.comparing((Comparison.Row row) -> !row.meets())
                        .thenComparingDouble(row -> row.chosen().backoffDb()))
                .toList();
        Comparison.Row best = ranked.get(0);
        Table table = table(ranked);
        writeCsv.accept(table);
        Report report = new Report(
                        best.meets()
                                ? best.label() + " needs the least back-off, "
                                        + Units.db(best.chosen().backoffDb()) + " ("
                                        + best.chosen().basis().label() + ")."
                                : "No waveform meets the limits at any level.")
                .table(table)
                .value("rows", table.records())
                .value("aclr_limit_db", limits.aclrDb())
                .value("evm_limit_db", limits.evmDb())
                .value("target_ber", limits.targetBer())
                .line(
                        "limits",
                        "ACLR " + Units.db(limits.aclrDb())
                                + (seesSecondNeighbours()
                                        ? " in the first and second neighbours,"
                                        : " in the first neighbours, as the second lie beyond the sampled band,")
                                + " and EVM " + Units.db(limits.evmDb()))
                .line("PAPR", "what one sample in 10,000 passes, before predistortion")
                .line(
                        "TD",
                        String.format(
                                Locale.ROOT,
                                "the least sum of back-off and lost SNR, for an uncoded BER of %.0e; ACLR is no limit there",
                                limits.targetBer()))
                .line("class A, B", "the efficiency of an ideal amplifier of that class, in percent");
        if (rows.stream().anyMatch(row -> !row.meets())) {
            report.line("no back-off", "the limits were not met; ACLR and EVM are those of the nearest level");
        }
        if (rows.stream().anyMatch(Comparison.Row::isAtHighestDrive)) {
            report.line(
                    "at the limit",
                    "some rows meet the limits at the highest drive allowed, so they may need still less");
        }
        for (boolean predistorted : List.of(false, true)) {
            report.figure(curves("ACLR", predistorted, Comparison.Point::aclrDb))
                    .figure(curves("EVM", predistorted, Comparison.Point::evmDb));
        }
        Comparison.Row plain = rows.get(0);
        Map<String, Samples> signals = new LinkedHashMap<>();
        Map<String, Samples> symbols = new LinkedHashMap<>();
        for (Comparison.Row row : List.of(plain, best)) {
            signals.put(row.label() + ", drive", row.reading().pair().input());
            signals.put(row.label() + ", output", row.reading().pair().output());
            symbols.put(row.label(), row.reading().symbols());
        }
        ModelReport.addSignals(report, signals, sampleRateHz);
        return report.figure(Figures.of(Views.constellation(symbols)));
    }

    private boolean seesSecondNeighbours() {
        return !Double.isNaN(rows.get(0).chosen().aclr2Db());
    }

    private Figure curves(String name, boolean predistorted, ToDoubleFunction<Comparison.Point> y) {
        double mostDb = rows.stream()
                        .filter(Comparison.Row::meets)
                        .mapToDouble(row -> row.chosen().backoffDb())
                        .max()
                        .orElse(99)
                + SHOWN_BEYOND_DB;
        Figure figure = new Figure(
                name + (predistorted ? " with" : " without") + " predistortion",
                Figure.Axis.linear("output back-off, dB"),
                Figure.Axis.linear(name + ", dB"));
        rows.stream()
                .filter(row -> row.predistorted() == predistorted)
                .forEach(row -> figure.curve(
                        row.label().replace(" + DPD", ""),
                        Figure.Style.LINE,
                        row.curve().stream()
                                .filter(point -> point.backoffDb() <= mostDb)
                                .map(point -> Figure.Point.of(point.backoffDb(), y.applyAsDouble(point)))
                                .toList()));
        return figure;
    }

    private Table table(List<Comparison.Row> ranked) {
        Table table = new Table(
                new Table.Column("waveform", "waveform", "%s"),
                new Table.Column("cfr", "CFR", "%s"),
                new Table.Column("dpd", "DPD", "%s"),
                new Table.Column("papr_db", "PAPR", "%.1f"),
                Table.Column.hidden("meets_limits"),
                new Table.Column("backoff_db", "back-off", "%.1f"),
                Table.Column.hidden("drive_dbfs"),
                new Table.Column("output_dbm", "dBm", "%.1f").shownIf(calibration.isKnown()),
                new Table.Column("aclr_db", "ACLR", "%.1f"),
                new Table.Column("floor_aclr_db", "bypassed", "%.1f").shownIf(floor.isPresent()),
                new Table.Column("evm_db", "EVM", "%.1f"),
                new Table.Column("class_a_percent", "class A", "%.1f"),
                new Table.Column("class_b_percent", "B", "%.1f"),
                new Table.Column("basis", "basis", "%s"),
                new Table.Column("degradation_db", "TD", "%.1f"),
                new Table.Column("degradation_backoff_db", "at back-off", "%.1f"),
                new Table.Column("degradation_basis", "basis", "%s"),
                new Table.Column("aclr2_db", "ACLR2", "%.1f").shownIf(seesSecondNeighbours()));
        for (Comparison.Row row : ranked) {
            Comparison.Point at = row.chosen();
            Comparison.Point least = row.leastDegraded();
            double ifMet = row.meets() ? 1 : Double.NaN;
            double ifReached = Double.isFinite(least.degradationDb()) ? 1 : Double.NaN;
            table.add(
                    row.scheme().label(),
                    row.crestReduced(),
                    row.predistorted(),
                    row.paprDb(),
                    row.meets(),
                    ifMet * at.backoffDb(),
                    at.driveDbfs(),
                    ifMet * calibration.dbm(at.outputDbfs()),
                    at.aclrDb(),
                    floor.map(known -> known.at(at.driveDbfs(), Floor.Level::aclrDb))
                            .orElse(Double.NaN),
                    at.evmDb(),
                    ifMet * 100 * at.classA(),
                    ifMet * 100 * at.classB(),
                    at.basis().label(),
                    ifReached * least.degradationDb(),
                    ifReached * least.backoffDb(),
                    least.basis().label(),
                    at.aclr2Db());
        }
        return table;
    }
}
