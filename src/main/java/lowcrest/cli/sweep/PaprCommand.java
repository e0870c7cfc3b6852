package lowcrest.cli.sweep;

import lowcrest.config.AirOptions;
import lowcrest.coding.Code;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.SweepOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.results.Figures;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.curves.PaprSweep;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.plot.Trace;
import lowcrest.modem.Scheme;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest papr}. */
@Command(
        name = "papr",
        description = "Measure how often a block's peak-to-average power ratio passes each level (the CCDF).",
        footer = {
            "",
            "The peaks are taken after any crest reduction and amplifier. awpm plans each block for its own",
            "draw of --channel. Examples:",
            "  lowcrest papr --waveform ofdm,wht,slm-wht:u=8,sc-fde --modulation 16qam --report papr.html",
            "  lowcrest papr --waveform ofdm,awpm --channel etu --cfr block --clip 3"
        })
public final class PaprCommand extends ShardableCommand {
    private static final List<String> SHARES = List.of("1e-1", "1e-2", "1e-3", "1e-4");

    private static final int LEAST_BLOCKS = 10;

    

    

    

    

    



public PaprCommand() { super(SweepOptions.BLOCKS, SchemeOptions.ALL, ModeOptions.PEAKS_CODE, DriveOptions.ALL, AirOptions.CHANNEL, ProfileOptions.ALL); }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        List<Scheme> chosen = mode().code(Code.NONE).overLabelled(SchemeOptions.schemes(values()));
        PaprSweep sweep =
                new PaprSweep(new IdealOptions(values()).resolve(drive().resolveExact(profile(), this::warn)), get(SweepOptions.BLOCKS));
        IdealOptions.doubts(sweep.setup(), chosen).forEach(this::warn);
        if (get(SweepOptions.BLOCKS) < LEAST_BLOCKS) {
            warn("the table's first level is passed by 1 block in 10, so it needs --blocks " + LEAST_BLOCKS
                    + " or more");
        }
        return new Sweep<>(
                "block", sweeper -> sweep.run(chosen, sweeper), (curves, interrupted) -> show(sweep, chosen, curves));
    }

    private Shown show(PaprSweep sweep, List<Scheme> chosen, List<PaprCurve> curves) {
        Report report = new Report("PAPR of each block against its own mean, without prefix or window.");
        new IdealOptions(values()).describe(sweep.setup(), report);
        report.value("papr_db", levels(curves.get(0)::levelDb));
        List<Map<String, Object>> records = new ArrayList<>();
        for (int n = 0; n < curves.size(); n++) {
            records.add(record(chosen.get(n), curves.get(n)));
            if (!sweep.setup().isLinear()) {
                IdealOptions.describe(curves.get(n).label(), curves.get(n).drive(), report);
            }
        }
        report.value("curves", records).table(summary(chosen, curves));
        List<Trace> traces = Stream.concat(curves.stream().map(PaprCurve::trace), Stream.of(sweep.theory()))
                .toList();
        IdealOptions.addBasis(sweep.setup(), curves.stream().map(PaprCurve::drive), report);
        return new Shown(report.figure(Figures.of(Plot.ofPeaks("CCDF of PAPR", traces))), wholeCurves(chosen, curves));
    }

    private static Map<String, Object> record(Scheme scheme, PaprCurve curve) {
        Map<String, Object> record = new LinkedHashMap<>();
        record.put("waveform", SchemeOptions.waveformOf(scheme));
        record.put("modulation", scheme.modulation().label());
        record.put("blocks", curve.blocks());
        record.put("papr_db", levels(curve::levelDb));
        record.put("papr_low_db", levels(curve::lowDb));
        record.put("papr_high_db", levels(curve::highDb));
        record.put("backoff_db", curve.drive().backoffDb());
        record.put("aclr_db", curve.drive().aclrDb());
        return record;
    }

    private static Map<String, Double> levels(DoubleUnaryOperator levelDb) {
        Map<String, Double> levels = new LinkedHashMap<>();
        SHARES.forEach(share -> levels.put(share, levelDb.applyAsDouble(Double.parseDouble(share))));
        return levels;
    }

    private static Table summary(List<Scheme> schemes, List<PaprCurve> curves) {
        Table table = SchemeOptions.table(
                new Table.Column("blocks", "blocks", "%d"),
                new Table.Column("ccdf", "share above", "%.0e"),
                new Table.Column("papr_db", "PAPR, dB", "%.2f"),
                new Table.Column("papr_low_db", "95% from", "%.2f"),
                new Table.Column("papr_high_db", "to", "%.2f"));
        for (int n = 0; n < curves.size(); n++) {
            PaprCurve curve = curves.get(n);
            for (String text : SHARES) {
                double share = Double.parseDouble(text);
                if (!Double.isNaN(curve.levelDb(share))) {
                    SchemeOptions.addRow(
                            table,
                            schemes.get(n),
                            curve.blocks(),
                            share,
                            curve.levelDb(share),
                            curve.lowDb(share),
                            curve.highDb(share));
                }
            }
        }
        return table;
    }

    private static Table wholeCurves(List<Scheme> schemes, List<PaprCurve> curves) {
        Table table = SchemeOptions.table(
                new Table.Column("papr_db", "PAPR, dB", "%.2f"),
                new Table.Column("ccdf", "share above", "%.2e"),
                new Table.Column("ccdf_low", "95% from", "%.2e"),
                new Table.Column("ccdf_high", "to", "%.2e"));
        for (int n = 0; n < curves.size(); n++) {
            for (Trace.Value value : curves.get(n).trace().values()) {
                SchemeOptions.addRow(table, schemes.get(n), value.x(), value.y(), value.low(), value.high());
            }
        }
        return table;
    }
}
