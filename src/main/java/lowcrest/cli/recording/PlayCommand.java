package lowcrest.cli.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.LayoutOptions;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordedRateOption;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.TunedRadio;
import lowcrest.cli.results.NodeReports;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.recording.LoopedSamples;
import lowcrest.recording.Recording;
import lowcrest.report.Report;
import lowcrest.station.RawStreams;
import lowcrest.station.warmup.WarmUp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lowcrest play}. */
@Command(
        name = "play",
        description =
                "Transmit a recording as it is, unless it would clip. The carrier always comes from --frequency, never from the recording.",
        footer = {
            "",
            "Examples:",
            "  lowcrest play burst --radio hackrf --frequency 915MHz",
            "  lowcrest play tone.cs8 --rate 8M --radio hackrf --frequency 915MHz --tx-gain 10 --repeat 100"
        })
public final class PlayCommand extends Job {
    /** Past its first two, a loop's passes are checked ahead only within these bounds. The rest are checked as they go. */
    private static final long CHECKED_SAMPLES = 1 << 23;

    private static final int MOST_CHECKED_PASSES = 256;

    @Parameters(paramLabel = "REC", description = RecordingOptions.HELP)
    Path input;

    @Mixin
    TunedRadio radio = new TunedRadio();

    @Mixin
    RecordedRateOption recordedRate = new RecordedRateOption();

    @Option(
            names = "--repeat",
            order = 5,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Play it N times in all, with no gap (default: 1).")
    int passes = 1;

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Mixin
    RadioOptions hardware = new RadioOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        OptionalDouble carrier = OptionalDouble.of(radio.frequencyHz());
        if (passes < 1) {
            throw new BadInput("--repeat must be 1 or more, got " + passes);
        }
        try (Recording recording = layout.open(input, recordedRate.hz(), OptionalDouble.empty(), outputs)) {
            return play(recording, carrier);
        }
    }

    /** Text is read through, so a bad line is met before anything is sent. */
    private static long length(Recording recording) throws IOException {
        long samples = recording.samples().isPresent()
                ? recording.samples().getAsLong()
                : recording.read().skip(Long.MAX_VALUE);
        if (samples == 0) {
            throw new BadInput(recording.name() + " holds no samples");
        }
        return samples;
    }

    /** Resampling rings where one pass meets the next, and each pass meets the resampler and the shift at another phase. */
    private int passesToCheck(long length, HardwareRadio device) {
        long affordable = Math.max(2, Math.min(MOST_CHECKED_PASSES, CHECKED_SAMPLES / length));
        return device.retunesTransmission() ? (int) Math.min(passes, affordable) : 1;
    }

    private Outcome play(Recording recording, OptionalDouble carrier) throws IOException {
        double rate = RecordingOptions.requireRateHz(recording);
        if (passes > 1 && !recording.isRereadable()) {
            throw new BadInput(recording.name() + " can be read only once; --repeat needs a file");
        }
        long length = recording.isRereadable() ? length(recording) : 0;
        String total = length > 0 ? " of " + Units.si(passes * ((double) length / rate), "s") : "";
        // A wrong --format makes loud noise, so what is already in doubt is said before it is sent.
        List<String> early = recording.warnings();
        early.forEach(this::warn);
        try (Radio device = Radios.open(
                radio.name,
                RadioSettings.raw(
                        rate,
                        carrier,
                        OptionalDouble.empty(),
                        hardware.hardware(RadioOptions.End.SENDER, /* automaticUnlessSet= */ false)))) {
            Progress.reading(err(), recording, () -> "starting, and checking the level", () -> {
                WarmUp.streams();
                if (length > 0 && device instanceof HardwareRadio converter) {
                    LoopedSamples trial = new LoopedSamples(recording, passesToCheck(length, converter));
                    converter.refuseIfClipping(recording.name(), trial::read);
                }
                return recording;
            });
            if (device instanceof HardwareRadio converter) {
                converter.neverClip(recording.name());
            }
            LoopedSamples samples = new LoopedSamples(recording, passes);
            Progress.showing(err(), () -> Units.si(samples.count() / rate, "s") + total, () -> {
                RawStreams.play(samples::read, rate, device, node.threading());
                return samples;
            });
            Report report = new Report("Played " + Units.count(samples.count(), "sample") + ".")
                    .value("samples", samples.count())
                    .value("clipped_samples", 0); // any that would clip are refused
            RecordingOptions.describe(recording, report, warning -> {
                if (!early.contains(warning)) {
                    warn(warning);
                }
            });
            NodeReports.addTransmitter(report, device, this::warn);
            return new Outcome(report, Optional.empty());
        }
    }
}
