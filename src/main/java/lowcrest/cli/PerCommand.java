package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.channel.AirSettings;
import lowcrest.lab.FrameErrorSweep;
import lowcrest.lab.Proportion;
import lowcrest.link.ModeChoices;
import lowcrest.modem.Mode;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest per}. */
@Command(
        name = "per",
        description = "Measure the whole receiver's frame loss against SNR, over simulated air.",
        footer = {
            "",
            "--snr and --peak-snr take ranges such as 0:2:20 (the default) or 3,6,9. Examples:",
            "  lowcrest per --modulation qpsk --code conv-1/2 --snr 3:0.5:6 --frames 1000",
            "  lowcrest per --waveform awpm --modulation 16qam --channel etu --pa rapp --peak-snr 14:2:28"
        })
final class PerCommand extends Job {
    private static final int DEFAULT_FRAME_BYTES = 1500;

    @Option(
            names = "--frames",
            order = 1,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Frames at each SNR (default: 200).")
    int frames = 200;

    @Mixin
    ModeOptions mode = new ModeOptions();

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    AirOptions air = new AirOptions();

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the points as CSV.")
    @Nullable
    Path csv;

    @Override
    Outcome run(Outputs outputs) throws IOException {
        if (frames < 1) {
            throw new IllegalArgumentException("--frames must be 1 or more, got " + frames);
        }
        double[] snrsDb = air.snrsDb("0:2:20");
        ModeChoices choices = mode.choices();
        Mode fixed = choices.blind();
        AirSettings airSettings = air.resolve(Arrays.stream(snrsDb).min().orElseThrow());
        int frameBytes = Objects.requireNonNullElse(mode.frameBytes, DEFAULT_FRAME_BYTES);
        FrameErrorSweep sweep = new FrameErrorSweep(
                profileOptions.resolve(),
                drive.resolve(),
                choices.stale(),
                fixed.modulation(),
                fixed.code(),
                mode.trainingSpacing,
                frameBytes,
                airSettings,
                seed);
        Outputs.Staged csvFile = csv == null ? null : outputs.stage(csv);
        AirOptions.doubts(airSettings, sweep.profile()).forEach(this::warn);

        AtomicLong done = new AtomicLong();
        List<FrameErrorSweep.Point> points = Progress.showing(
                err(),
                () -> done + " of " + (long) frames * snrsDb.length + " frames",
                () -> sweep.run(snrsDb, frames, done::incrementAndGet));

        String axis = air.isPeakSnr() ? "peak SNR" : "SNR";
        Table table = new Table(
                new Table.Column("snr_db", axis + ", dB", "%.2f"),
                new Table.Column("frames", "frames", "%d"),
                new Table.Column("lost", "lost", "%d"),
                new Table.Column("per", "loss rate", "%.4f"),
                new Table.Column("per_low", "95% from", "%.4f"),
                new Table.Column("per_high", "to", "%.4f"));
        for (FrameErrorSweep.Point point : points) {
            Proportion lost = point.lost();
            table.add(point.snrDb(), lost.trials(), lost.failures(), lost.rate(), lost.low(), lost.high());
        }
        if (csvFile != null) {
            csvFile.write(table.toCsv());
            csvFile.keep();
        }
        double crossingDb = FrameErrorSweep.crossingDb(points, 0.1).orElse(Double.NaN);
        Report report = new Report("Loss of " + frameBytes + "-byte frames of " + fixed + ".");
        report.value("mode", fixed.toString())
                .value("frame_bytes", frameBytes)
                .value("snr_axis", air.isPeakSnr() ? "peak-snr" : "snr");
        report.value("points", table.records()).value("snr_at_10_percent_db", crossingDb);
        report.line("simulated air", air.describe(airSettings));
        report.line(
                "10% loss",
                Double.isNaN(crossingDb)
                        ? "not located; put points 1 dB apart or less around it"
                        : String.format(Locale.ROOT, "at %.2f dB %s, interpolated", crossingDb, axis));
        return new Outcome(report.table(table), Optional.empty());
    }
}
