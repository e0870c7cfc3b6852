package lowcrest.cli.pa;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import lowcrest.dsp.Samples;
import lowcrest.io.Units;
import lowcrest.lab.pa.Comparison;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Views;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/** The result of {@code pa compare}. */
record RankingReport(List<Comparison.Row> rows, Comparison.Limits limits, Calibration calibration) {
    /** Curves are drawn up to this far past the largest back-off that was chosen. */
    private static final double SHOWN_BEYOND_DB = 3;

    Report of(double sampleRateHz) {
        List<Comparison.Row> ranked = rows.stream()
                .sorted(Comparator.comparing((Comparison.Row row) -> !row.meets())
                        .thenComparingDouble(row -> row.chosen().backoffDb()))
                .toList();
        Comparison.Row best = ranked.get(0);

        Comparison.Point at = best.chosen();
        String winner = best.label() + " needs the least back-off, " + Units.db(at.backoffDb()) + " ("
                + at.basis().label() + ").";
        Report report = new Report(best.meets() ? winner : "No waveform meets the limits at any level.")
                .mainTable("rows", table(ranked))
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
                        "total degradation: the least sum of back-off and lost SNR, for an uncoded BER of %.0e; ACLR is no limit there",
                        limits.targetBer())
                .line("class A, B", "the efficiency of an ideal amplifier of that class")
                .line("CFR, DPD", "crest reduction and predistortion");
        if (rows.stream().anyMatch(row -> !row.meets())) {
            report.line("no back-off", "the limits were not met; ACLR and EVM are those of the nearest level");
        }
        if (rows.stream().anyMatch(Comparison.Row::isAtHighestDrive)) {
            report.line(
                    "at the limit",
                    "some rows meet the limits at the highest drive allowed, so they may need still less");
        }
        for (boolean predistorted : List.of(false, true)) {
            report.figure(curves("ACLR", predistorted, RankingReport::worseAclrDb, limits.aclrDb())
                            .note(
                                    seesSecondNeighbours()
                                            ? "ACLR is the worse of the first and second neighbours'."
                                            : "ACLR is that of the first neighbours."))
                    .figure(curves("EVM", predistorted, Comparison.Point::evmDb, limits.evmDb()));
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
        return report.figure(Views.constellation(symbols));
    }

    private boolean seesSecondNeighbours() {
        return !Double.isNaN(rows.get(0).chosen().aclr2Db());
    }

    private static double worseAclrDb(Comparison.Point at) {
        return at.aclr2Db() < at.aclrDb() ? at.aclr2Db() : at.aclrDb();
    }

    /** One quantity against back-off for each row, with the limit that it is held to. */
    private Figure curves(String name, boolean predistorted, ToDoubleFunction<Comparison.Point> y, double limitDb) {
        double mostDb = rows.stream()
                        .filter(Comparison.Row::meets)
                        .mapToDouble(row -> row.chosen().backoffDb())
                        .max()
                        .orElse(99)
                + SHOWN_BEYOND_DB;
        Figure figure = new Figure(
                name + (predistorted ? " with" : " without") + " predistortion", "output back-off, dB", name + ", dB");
        for (Comparison.Row row : rows) {
            if (row.predistorted() == predistorted) {
                List<Comparison.Point> shown = row.curve().stream()
                        .filter(at -> at.backoffDb() <= mostDb)
                        .toList();
                figure.with(
                        Curve.of(row.label().replace(" + DPD", ""), Style.LINE, shown, Comparison.Point::backoffDb, y));
            }
        }
        return figure.level("limit, " + Units.db(limitDb), limitDb);
    }

    private Table table(List<Comparison.Row> ranked) {
        return new Rows<>(ranked)
                .column("waveform", "waveform", "%s", row -> row.scheme().label())
                .column("cfr", "CFR", "%s", Comparison.Row::crestReduced)
                .column("dpd", "DPD", "%s", Comparison.Row::predistorted)
                .column("papr_db", "PAPR", "%.1f", Comparison.Row::paprDb)
                .hidden("meets_limits", Comparison.Row::meets)
                .column("backoff_db", "back-off", "%.1f", ifMet(Comparison.Point::backoffDb))
                .hidden("drive_dbfs", row -> row.chosen().driveDbfs())
                .column("output_dbm", "output", "%.1f", ifMet(at -> calibration.dbm(at.outputDbfs())))
                .shownIf(calibration.knowsDbm())
                .column("aclr_db", "ACLR", "%.1f", row -> row.chosen().aclrDb())
                .column("floor_aclr_db", "ACLR bypassed", "%.1f", row -> floorAclrDb(row.chosen()))
                .shownIf(calibration.floor().isPresent())
                .column("evm_db", "EVM", "%.1f", row -> row.chosen().evmDb())
                .column("class_a_percent", "class A", "%.1f", ifMet(at -> 100 * at.classA()))
                .column("class_b_percent", "class B", "%.1f", ifMet(at -> 100 * at.classB()))
                .column("basis", "basis", "%s", row -> row.chosen().basis().label())
                .column("degradation_db", "TD", "%.1f", ifReached(Comparison.Point::degradationDb))
                .column("degradation_backoff_db", "TD's back-off", "%.1f", ifReached(Comparison.Point::backoffDb))
                .column(
                        "degradation_basis",
                        "TD's basis",
                        "%s",
                        row -> row.leastDegraded().basis().label())
                .column("aclr2_db", "second ACLR", "%.1f", row -> row.chosen().aclr2Db())
                .shownIf(seesSecondNeighbours());
    }

    private double floorAclrDb(Comparison.Point at) {
        return calibration.floorAt(at.driveDbfs(), Floor.Level::aclrDb);
    }

    private static Function<Comparison.Row, Object> ifMet(ToDoubleFunction<Comparison.Point> figure) {
        return row -> row.meets() ? figure.applyAsDouble(row.chosen()) : Double.NaN;
    }

    private static Function<Comparison.Row, Object> ifReached(ToDoubleFunction<Comparison.Point> figure) {
        return row -> Double.isFinite(row.leastDegraded().degradationDb())
                ? figure.applyAsDouble(row.leastDegraded())
                : Double.NaN;
    }
}
