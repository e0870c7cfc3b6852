package lowcrest.cli.measure;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.cli.options.SchemeRows;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.FrameRecord;
import lowcrest.lab.measure.Observer;
import lowcrest.lab.measure.Summary;
import lowcrest.lab.measure.Summary.Estimate;
import lowcrest.report.Report;
import lowcrest.report.Rows;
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
        Report report = new Report(Units.format("%,d of %s arrived.", good, Units.count(records.size(), "frame")))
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
        EmissionReport.addBasis(report, EmissionBasis.MEASURED);
        if (!observer.isClosed() && failure().isEmpty()) {
            warn.accept(
                    "the sender's last word was not heard; if the run was cut short, its remaining frames count as lost");
        }
        new MeasureFigures(plan, summaries, observer).addTo(report);
        return report;
    }

    Table frames() {
        Experiment experiment = plan.experiment();
        return SchemeRows.of(records, frame -> experiment.schemes().get(experiment.schemeOf(frame.index())))
                .hidden(plan.stepKey(), frame -> experiment.steps().get(experiment.stepOf(frame.index())))
                .hidden("frame", FrameRecord::index)
                .hidden("status", frame -> frame.status().name().toLowerCase(Locale.ROOT))
                .hidden("sample", frame -> frame.status() == FrameRecord.Status.MISSING ? "" : frame.sample())
                .hidden("samples", frame -> frame.status() == FrameRecord.Status.MISSING ? "" : frame.samples())
                .hidden("snr_db", FrameRecord::snrDb)
                .hidden("cfo_hz", FrameRecord::carrierOffsetHz)
                .hidden("power_dbfs", FrameRecord::powerDbfs)
                .hidden("papr_db", FrameRecord::paprDb)
                .hidden("ideal_papr_db", FrameRecord::idealPaprDb)
                .hidden("aclr_db", FrameRecord::aclrDb)
                .hidden("evm_db", FrameRecord::evmDb)
                .hidden("raw_bits", FrameRecord::rawBits)
                .hidden("raw_errors", frame -> frame.status().isMeasured() ? frame.rawErrors() : "")
                .hidden("errors", frame -> frame.status().isMeasured() ? frame.errors() : "")
                .hidden("first_symbol", frame -> frame.status().isMeasured() ? frame.firstSymbol() : "")
                .hidden("symbols", FrameRecord::symbols);
    }

    private long count(FrameRecord.Status status) {
        return records.stream().filter(frame -> frame.status() == status).count();
    }

    private List<Map<String, Object>> rows(List<Summary> summaries) {
        Rows<Summary> rows = SchemeRows.of(summaries, Summary::scheme)
                .hidden(plan.stepKey(), plan::stepOf)
                .hidden("frames", row -> row.lost().trials())
                .hidden("lost", row -> row.lost().failures())
                .hidden("measured", Summary::measured)
                .hidden("bits", row -> row.decoded().trials())
                .hidden("raw_bits", row -> row.raw().trials());
        addInterval(rows, "per", "", row -> Estimate.of(row.lost()));
        addInterval(rows, "ber", "", row -> Estimate.of(row.decoded()));
        addInterval(rows, "raw_ber", "", row -> Estimate.of(row.raw()));
        addInterval(rows, "evm", "_db", Summary::evmDb);
        addInterval(rows, "snr", "_db", Summary::snrDb);
        addInterval(rows, "papr", "_db", Summary::paprDb);
        addInterval(rows, "aclr", "_db", Summary::aclrDb);
        addInterval(rows, "power", "_dbfs", Summary::powerDbfs);
        return rows.hidden("ideal_papr_db", row -> row.idealPaprDb().value()).records();
    }

    private static void addInterval(Rows<Summary> rows, String name, String unit, Function<Summary, Estimate> figure) {
        rows.hidden(name + unit, figure.andThen(Estimate::value))
                .hidden(name + "_low" + unit, figure.andThen(Estimate::low))
                .hidden(name + "_high" + unit, figure.andThen(Estimate::high));
    }

    private Table table(List<Summary> summaries) {
        return new Rows<>(summaries)
                .column("waveform", "waveform", "%s", row -> row.scheme().label())
                .column("step", plan.stepLabel().replace("transmit ", ""), "%.1f", plan::stepOf)
                .shownIf(!Double.isNaN(plan.stepOf(summaries.get(0))))
                .column("power_dbfs", "power", "%.1f", row -> row.powerDbfs().value())
                .column("snr_db", "SNR", "%.1f", row -> row.snrDb().value())
                .column("evm_db", "EVM", "%.1f", row -> row.evmDb().value())
                .column("aclr_db", "ACLR", "%.1f", row -> row.aclrDb().value())
                .column("papr_db", "PAPR", "%.1f", row -> row.paprDb().value())
                .column(
                        "ideal_papr_db",
                        "ideal PAPR",
                        "%.1f",
                        row -> row.idealPaprDb().value())
                .column("raw_ber", "raw BER", "%.1e", row -> row.raw().rate())
                .column("ber", "BER", "%.1e", row -> row.decoded().rate())
                .column("per", "lost", "%.3f", row -> row.lost().rate())
                .column("per_low", "95% from", "%.3f", row -> row.lost().low())
                .column("per_high", "95% to", "%.3f", row -> row.lost().high());
    }
}
