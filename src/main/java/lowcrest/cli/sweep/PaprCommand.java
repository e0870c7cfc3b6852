package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.SchemeRows;
import lowcrest.coding.Code;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.SweepOptions;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.curves.PaprSweep;
import lowcrest.modem.Scheme;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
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

    public PaprCommand() {
        super(
                SweepOptions.BLOCKS,
                SchemeOptions.ALL,
                ModeOptions.PEAKS_CODE,
                DriveOptions.ALL,
                AirOptions.CHANNEL,
                ProfileOptions.ALL);
    }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        List<Scheme> chosen = mode().code(Code.NONE).overLabelled(SchemeOptions.schemes(values()));
        PaprSweep sweep = new PaprSweep(
                new IdealOptions(values()).resolve(drive().resolveExact(profile(), this::warn)),
                get(SweepOptions.BLOCKS));
        IdealOptions.doubt(sweep.setup(), chosen, this::warn);
        if (get(SweepOptions.BLOCKS) < LEAST_BLOCKS) {
            warn("the table's first level is passed by 1 block in 10, so it needs --blocks " + LEAST_BLOCKS
                    + " or more");
        }
        return new Sweep<>(
                "block", sweeper -> sweep.run(chosen, sweeper), (curves, interrupted) -> show(sweep, chosen, curves));
    }

    private Report show(PaprSweep sweep, List<Scheme> chosen, List<PaprCurve> curves) {
        Report report = new Report("PAPR of each block against its own mean, without prefix or window.");
        new IdealOptions(values()).describe(sweep.setup(), report);
        report.value("papr_db", levels(curves.get(0)::levelDb));
        if (!sweep.setup().isLinear()) {
            curves.forEach(curve -> IdealOptions.describe(curve.label(), curve.drive(), report));
        }
        Function<PaprCurve, Scheme> scheme = curve -> chosen.get(curves.indexOf(curve));
        Table records = SchemeRows.of(curves, scheme)
                .hidden("blocks", PaprCurve::blocks)
                .hidden("papr_db", curve -> levels(curve::levelDb))
                .hidden("papr_low_db", curve -> levels(curve::lowDb))
                .hidden("papr_high_db", curve -> levels(curve::highDb))
                .hidden("backoff_db", curve -> curve.drive().backoffDb())
                .hidden("aclr_db", curve -> curve.drive().aclrDb());
        Table summary = SchemeRows.of(curves, scheme)
                .column("blocks", "blocks", "%d", PaprCurve::blocks)
                .split(PaprCommand::knownLevels)
                .column("ccdf", "share above", "%.0e", Point::x)
                .column("papr_db", "PAPR, dB", "%.2f", Point::y)
                .column("papr_low_db", "95% from", "%.2f", Point::low)
                .column("papr_high_db", "95% to", "%.2f", Point::high);
        Table wholeCurves = SchemeRows.of(curves, scheme)
                .split(curve -> curve.trace().points())
                .hidden("papr_db", Point::x)
                .hidden("ccdf", Point::y)
                .hidden("ccdf_low", Point::low)
                .hidden("ccdf_high", Point::high);
        report.value("curves", records.records()).table(summary);
        IdealOptions.addBasis(sweep.setup(), curves.stream().map(PaprCurve::drive), report);
        Figure figure = PaprCurve.figure("CCDF of PAPR");
        curves.forEach(curve -> figure.with(curve.trace()));
        return report.figure(figure.with(sweep.theory())).csv(wholeCurves);
    }

    private static Map<String, Double> levels(DoubleUnaryOperator levelDb) {
        Map<String, Double> levels = new LinkedHashMap<>();
        SHARES.forEach(share -> levels.put(share, levelDb.applyAsDouble(Double.parseDouble(share))));
        return levels;
    }

    /** The level, with its interval, at each share that the curve has blocks enough for. */
    private static List<Point> knownLevels(PaprCurve curve) {
        return SHARES.stream()
                .map(Double::valueOf)
                .map(share -> new Point(share, curve.levelDb(share), curve.lowDb(share), curve.highDb(share)))
                .filter(level -> !Double.isNaN(level.y()))
                .toList();
    }
}
