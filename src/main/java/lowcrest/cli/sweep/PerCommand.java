package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.SchemeRows;
import lowcrest.coding.Code;
import lowcrest.config.AirOptions;
import lowcrest.config.CodeSpec;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.SweepOptions;
import lowcrest.io.Units;
import lowcrest.lab.curves.FrameErrorSweep;
import lowcrest.lab.link.EmissionReport;
import lowcrest.link.FrameRoom;
import lowcrest.modem.Mode;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest per}. */
@Command(
        name = "per",
        description = "Measure the whole receiver's frame loss against SNR, over simulated air.",
        footer = {
            "",
            "--snr and --peak-snr take ranges such as 0:2:20 (the default) or 3,6,9. Examples:",
            "  lowcrest per --modulation qpsk --code conv-1/2 --snr 3:0.5:6 --frames 1000",
            "  lowcrest per --waveform ofdm,awpm,slm-dwht --channel etu --pa rapp --peak-snr 8:2:22"
        })
public final class PerCommand extends ShardableCommand {
    private static final int USUAL_MAX_FRAMES = 500;
    private static final int USUAL_MIN_ERRORS = 100;
    private static final int USUAL_FRAME_BYTES = 1500;
    private static final double WIDEST_GAP_DB = 3;

    public PerCommand() {
        super(
                SweepOptions.MAX_FRAMES,
                SweepOptions.MIN_ERRORS,
                SchemeOptions.ALL,
                ModeOptions.FRAME_CODE,
                ModeOptions.FRAME_BYTES.help(
                        "Payload bytes in a frame (default: 1500, or what the slowest waveform holds)."),
                ModeOptions.TRAINING_SPACING,
                DriveOptions.ALL,
                DriveOptions.TRUE_PA,
                AirOptions.ALL,
                ProfileOptions.ALL);
    }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        double[] snrsDb = air().snrsDb("0:2:20");
        CodeSpec codeSpec = mode().code(Code.CONV_1_2);
        List<Scheme> chosen = codeSpec.over(SchemeOptions.schemes(values()));
        int frameBytes =
                !has(ModeOptions.FRAME_BYTES) ? usualFrameBytes(chosen, codeSpec.code()) : get(ModeOptions.FRAME_BYTES);
        DriveOptions.Simulated simulated = drive().simulated(profile(), this::warn);
        FrameErrorSweep sweep = new FrameErrorSweep(
                profile(),
                simulated.drive(),
                simulated.truth(),
                codeSpec.code(),
                get(ModeOptions.TRAINING_SPACING),
                frameBytes,
                air().resolve(Arrays.stream(snrsDb).min().orElseThrow(), profile(), outputs::openRecording, this::warn),
                find(SweepOptions.MIN_ERRORS).orElse(!has(SweepOptions.MAX_FRAMES) ? USUAL_MIN_ERRORS : Long.MAX_VALUE),
                find(SweepOptions.MAX_FRAMES).orElse((long) USUAL_MAX_FRAMES),
                seed());
        EmissionReport.tryTruth(
                simulated,
                sweep.profile(),
                chosen,
                sweep.code(),
                frameBytes,
                get(ModeOptions.TRAINING_SPACING),
                this::warn);
        AirOptions.doubts(sweep.air(), sweep.profile()).forEach(this::warn);
        chosen.forEach(scheme -> Parts.loneUser(scheme.waveform()).ifPresent(this::warn));
        return new Sweep<>(
                "frame",
                sweeper -> sweep.run(chosen, snrsDb, sweeper),
                (curves, interrupted) -> show(sweep, codeSpec, curves, interrupted));
    }

    private Report show(
            FrameErrorSweep sweep, CodeSpec codeSpec, List<FrameErrorSweep.Curve> curves, boolean interrupted) {
        Scheme first = curves.get(0).scheme();
        Mode mode = Mode.of(first.waveform().kind(), first.modulation(), sweep.code());
        String axis = air().isPeakSnr() ? "peak SNR" : "SNR";

        Report report = new Report("Loss of " + sweep.frameBytes() + "-byte frames with the code " + codeSpec.label()
                + ", by the whole receiver.");
        report.value("mode", mode.toString())
                .value("frame_bytes", sweep.frameBytes())
                .value("snr_axis", axisKey())
                .mainTable("points", table(curves, axis))
                .line("simulated air", air().describe(sweep.air()));
        addCrossings(report, curves, axis, interrupted);
        double leastBackoffDb = curves.stream()
                .flatMap(curve -> curve.points().stream())
                .mapToDouble(FrameErrorSweep.Point::backoffDb)
                .min()
                .orElse(Double.NaN);
        EmissionReport.addBasis(report, sweep.drive().basisAt(leastBackoffDb));
        if (air().isPeakSnr()) {
            report.line("peak SNR", "that of a carrier at saturation; a frame's SNR is lower by its back-off");
        }
        report.figure(Figure.ofRates("Frame loss", axis + ", dB", "share of frames lost")
                .with(curves.stream().map(curve -> curve.lost().trace()).toList()));
        report.figure(new Figure("Goodput within frames", axis + ", dB", "goodput, Mbit/s")
                .fromZero()
                .with(curves.stream().map(PerCommand::goodput).toList()));
        return report;
    }

    /** Returns 1500, or less if a scheme holds less. One that holds nothing is ignored here; the sweep refuses it. */
    private int usualFrameBytes(List<Scheme> chosen, Code chosenCode) throws IOException {
        FrameRoom room = new FrameRoom(profile(), get(ModeOptions.TRAINING_SPACING));
        return chosen.stream()
                .mapToInt(scheme -> room.bytes(scheme.waveform(), scheme.modulation(), chosenCode))
                .filter(bytes -> bytes > 0)
                .reduce(USUAL_FRAME_BYTES, Math::min);
    }

    private String axisKey() {
        return air().isPeakSnr() ? "peak-snr" : "snr";
    }

    private Table table(List<FrameErrorSweep.Curve> curves, String axis) {
        return SchemeRows.of(curves, FrameErrorSweep.Curve::scheme)
                .split(FrameErrorSweep.Curve::points)
                .column("snr_db", axis + ", dB", "%.2f", FrameErrorSweep.Point::snrDb)
                .column("frames", "frames", "%d", point -> point.lost().trials())
                .column("lost", "lost", "%d", point -> point.lost().failures())
                .column("per", "loss rate", "%.4f", point -> point.lost().rate())
                .column("per_low", "95% from", "%.4f", point -> point.lost().low())
                .column("per_high", "95% to", "%.4f", point -> point.lost().high())
                .column("goodput_bps", "goodput, bit/s", "%,.0f", FrameErrorSweep.Point::goodputBps)
                .column("backoff_db", "back-off", "%.1f", FrameErrorSweep.Point::backoffDb)
                .shownIf(air().isPeakSnr())
                .hidden("snr_axis", point -> axisKey());
    }

    private static void addCrossings(
            Report report, List<FrameErrorSweep.Curve> curves, String axis, boolean interrupted) {
        Function<FrameErrorSweep.Curve, Double> crossing = curve -> curve.lost().crossingDb(0.1, WIDEST_GAP_DB);
        for (FrameErrorSweep.Curve curve : curves) {
            double crossingDb = crossing.apply(curve);
            String missing = "not located" + (interrupted ? " yet" : "; put points 1 dB apart or less around it");
            String found = Units.format("at %.2f dB %s, interpolated", crossingDb, axis);
            report.line("10% loss of " + curve.scheme().label(), Double.isNaN(crossingDb) ? missing : found);
        }
        Table crossings = SchemeRows.of(curves, FrameErrorSweep.Curve::scheme).hidden("snr_at_10_percent_db", crossing);
        report.value("snr_at_10_percent_db", crossing.apply(curves.get(0))).value("curves", crossings.records());
    }

    private static Curve goodput(FrameErrorSweep.Curve curve) {
        return new Curve(
                curve.scheme().label(),
                Style.MEASURED,
                curve.points().stream()
                        .sorted(Comparator.comparingDouble(FrameErrorSweep.Point::snrDb))
                        .map(point -> new Point(
                                point.snrDb(),
                                point.goodputBps() / 1e6,
                                point.offeredBps() * (1 - point.lost().high()) / 1e6,
                                point.offeredBps() * (1 - point.lost().low()) / 1e6))
                        .toList());
    }
}
