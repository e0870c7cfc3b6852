package lowcrest.cli.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lowcrest.amplifier.Basis;
import lowcrest.cli.results.EmissionReport;
import lowcrest.cli.sweep.SchemeOptions;
import lowcrest.io.Units;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.FrameRecord;
import lowcrest.lab.measure.Observer;
import lowcrest.lab.measure.Summary;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** The result of {@code measure}. */
record MeasureReport(ExperimentOptions.Plan plan, List<FrameRecord> records, Observer observer) {

    Optional<String> failure() {
        if (records.stream().anyMatch(frame -> frame.status() != FrameRecord.Status.MISSING)) {
            return Optional.empty();
        }
        return Optional.of(
                observer.foreign() > 0
                        ? "the " + Units.count(observer.foreign(), "frame")
                                + " heard are not this experiment's; give both ends the same waveforms,"
                                + " modulation, code, frames, frame bytes, gain steps and seed"
                        : "no frame was found; check the profile and the frequency, or raise the gain or SNR");
    }

    Report report(Consumer<String> warn) {
        Experiment experiment = plan.experiment();
        List<Summary> summaries = Summary.of(experiment, records);
        long good = count(FrameRecord.Status.GOOD);
        Report report = new Report(
                        String.format(Locale.ROOT, "%,d of %s arrived.", good, Units.count(records.size(), "frame")))
                .value("frames", records.size())
                .value("frames_ok", good)
                .value("frames_missing", count(FrameRecord.Status.MISSING))
                .value("frames_broken", count(FrameRecord.Status.BROKEN))
                .value("frames_foreign", observer.foreign())
                .value("code", plan.code())
                .value("frame_bytes", experiment.frameBytes())
                .value("rows", rows(summaries))
                .line(
                        "frames",
                        experiment.frames() + " of each waveform at each step, of "
                                + Units.count(experiment.frameBytes(), "byte") + " with the code "
                                + plan.code())
                .line(
                        "lost",
                        count(FrameRecord.Status.MISSING) + " never found, " + count(FrameRecord.Status.BROKEN)
                                + " broken, " + count(FrameRecord.Status.BAD)
                                + " with errors; frames of the first two kinds count in no other figure")
                .line(
                        "PAPR, ACLR",
                        "as received, noise and channel included; ideal is the same frames from the modulator")
                .table(table(summaries));
        EmissionReport.addBasis(report, Basis.MEASURED);
        if (!observer.isClosed() && failure().isEmpty()) {
            warn.accept(
                    "the sender's last word was not heard; if the run was cut short, its remaining frames count as lost");
        }
        new MeasureFigures(plan, summaries, observer).addTo(report);
        return report;
    }

    Table frames() {
        Table table = SchemeOptions.table(Stream.of(
                        plan.stepKey(),
                        "frame",
                        "status",
                        "sample",
                        "samples",
                        "snr_db",
                        "cfo_hz",
                        "power_dbfs",
                        "papr_db",
                        "ideal_papr_db",
                        "aclr_db",
                        "evm_db",
                        "raw_bits",
                        "raw_errors",
                        "errors",
                        "first_symbol",
                        "symbols")
                .map(Table.Column::hidden)
                .toArray(Table.Column[]::new));
        Experiment experiment = plan.experiment();
        for (FrameRecord frame : records) {
            boolean found = frame.status() != FrameRecord.Status.MISSING;
            boolean measured = frame.status().isMeasured();
            SchemeOptions.addRow(
                    table,
                    experiment.schemes().get(experiment.schemeOf(frame.index())),
                    experiment.steps().get(experiment.stepOf(frame.index())),
                    frame.index(),
                    frame.status().name().toLowerCase(Locale.ROOT),
                    found ? frame.sample() : "",
                    found ? frame.samples() : "",
                    frame.snrDb(),
                    frame.carrierOffsetHz(),
                    frame.powerDbfs(),
                    frame.paprDb(),
                    frame.idealPaprDb(),
                    frame.aclrDb(),
                    frame.evmDb(),
                    frame.rawBits(),
                    measured ? frame.rawErrors() : "",
                    measured ? frame.errors() : "",
                    measured ? frame.firstSymbol() : "",
                    frame.symbols());
        }
        return table;
    }

    private long count(FrameRecord.Status status) {
        return records.stream().filter(frame -> frame.status() == status).count();
    }

    private List<Map<String, Object>> rows(List<Summary> summaries) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Summary summary : summaries) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("waveform", SchemeOptions.waveformOf(summary.scheme()));
            row.put("modulation", summary.scheme().modulation().label());
            row.put(plan.stepKey(), plan.stepOf(summary));
            row.put("frames", summary.lost().trials());
            row.put("lost", summary.lost().failures());
            row.put("measured", summary.measured());
            row.put("bits", summary.decoded().trials());
            row.put("raw_bits", summary.raw().trials());
            put(row, "per", "", Summary.Figure.of(summary.lost()));
            put(row, "ber", "", Summary.Figure.of(summary.decoded()));
            put(row, "raw_ber", "", Summary.Figure.of(summary.raw()));
            put(row, "evm", "_db", summary.evmDb());
            put(row, "snr", "_db", summary.snrDb());
            put(row, "papr", "_db", summary.paprDb());
            put(row, "aclr", "_db", summary.aclrDb());
            put(row, "power", "_dbfs", summary.powerDbfs());
            row.put("ideal_papr_db", summary.idealPaprDb().value());
            rows.add(row);
        }
        return rows;
    }

    private static void put(Map<String, Object> row, String name, String unit, Summary.Figure figure) {
        row.put(name + unit, figure.value());
        row.put(name + "_low" + unit, figure.low());
        row.put(name + "_high" + unit, figure.high());
    }

    private Table table(List<Summary> summaries) {
        Table table = new Table(
                new Table.Column("waveform", "waveform", "%s"),
                new Table.Column("step", plan.stepLabel().replace("transmit ", ""), "%.1f")
                        .shownIf(!Double.isNaN(plan.stepOf(summaries.get(0)))),
                new Table.Column("power_dbfs", "dBFS", "%.1f"),
                new Table.Column("snr_db", "SNR", "%.1f"),
                new Table.Column("evm_db", "EVM", "%.1f"),
                new Table.Column("aclr_db", "ACLR", "%.1f"),
                new Table.Column("papr_db", "PAPR", "%.1f"),
                new Table.Column("ideal_papr_db", "ideal", "%.1f"),
                new Table.Column("raw_ber", "raw BER", "%.1e"),
                new Table.Column("ber", "BER", "%.1e"),
                new Table.Column("per", "lost", "%.3f"),
                new Table.Column("per_low", "95% from", "%.3f"),
                new Table.Column("per_high", "to", "%.3f"));
        summaries.forEach(summary -> table.add(
                summary.scheme().label(),
                plan.stepOf(summary),
                summary.powerDbfs().value(),
                summary.snrDb().value(),
                summary.evmDb().value(),
                summary.aclrDb().value(),
                summary.paprDb().value(),
                summary.idealPaprDb().value(),
                summary.raw().rate(),
                summary.decoded().rate(),
                summary.lost().rate(),
                summary.lost().low(),
                summary.lost().high()));
        return table;
    }
}
