package lowcrest.cli.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.DatatypeOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.TunedRadio;
import lowcrest.cli.results.NodeReports;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.station.RawStreams;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest record}. */
@Command(
        name = "record",
        description =
                "Record raw IQ from a radio. The files have their names from the first sample, so Ctrl-C, or even a kill, keeps what there is.",
        footer = {
            "",
            "Examples:",
            "  lowcrest record --radio hackrf --frequency 915MHz --duration 5s -o capture",
            "  lowcrest record --radio soapy:driver=rtlsdr --frequency 433.92M --rate 2.4M --rx-gain 30 -o remote"
        })
public final class RecordCommand extends Job {
    @Mixin
    TunedRadio radio = new TunedRadio();

    @Option(
            names = {"-o", "--output"},
            order = 3,
            required = true,
            paramLabel = "REC",
            description = "The recording. " + RecordingOutput.HELP)
    Path output;

    @Option(
            names = "--rate",
            order = 4,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The sample rate (default: 8M).")
    double rateHz = Profile.DEFAULT.sampleRateHz();

    @Option(
            names = "--duration",
            order = 5,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "How long (default: until Ctrl-C).")
    @Nullable
    Double durationS;

    @Option(
            names = "--samples",
            order = 6,
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "Or: how many samples.")
    @Nullable
    Long samples;

    @Mixin
    DatatypeOption datatype = new DatatypeOption();

    @Mixin
    RadioOptions hardware = new RadioOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        OptionalDouble centre = OptionalDouble.of(radio.frequencyHz());
        long limit = ExclusiveOptions.winner(spec, "--duration", "--samples").equals("--samples")
                ? Objects.requireNonNull(samples)
                : durationS == null ? Long.MAX_VALUE : Math.round(durationS * rateHz);
        if (limit < 1) {
            throw new BadInput("there is nothing to record; give a positive --duration or --samples");
        }
        RadioSettings.Hardware given = hardware.hardware(RadioOptions.End.RECEIVER, /* automaticUnlessSet= */ false);
        boolean untouched = given.rateHz().isEmpty() && given.offsetHz() == 0;
        try (Radio device = Radios.open(
                radio.name,
                RadioSettings.raw(rateHz, OptionalDouble.empty(), centre, untouched ? given.atRate(rateHz) : given))) {
            Target target =
                    datatype.target(output, untouched && device.receiveBits() == 8 ? Datatype.CS8 : Datatype.CS16);
            target.requireRoom(limit);
            String description = "Received by " + device.name()
                    + device.receiveTuning()
                            .map(tuning -> ", gains at the start " + tuning.gainsDb())
                            .orElse("");
            RecordingOutput recording = new RecordingOutput(
                            outputs,
                            target,
                            Metadata.of(OptionalDouble.of(rateHz), centre).withDescription(description))
                    .fromRadio(outputs, this::warn);
            ReceiveCounters heard = new ReceiveCounters();

            // Ctrl-C is the usual end of a recording, and must not hide that it has gaps.
            outputs.onInterrupt(() -> NodeReports.warnOfOverruns(heard, this::warn));
            Progress.showing(
                    err(),
                    () -> Units.si(heard.samples() / rateHz, "s") + " recorded, "
                            + Units.count(heard.overruns(), "overrun"),
                    () -> {
                        WarmUp.streams();
                        RawStreams.record(device, limit, recording.writer, heard, node.threading());
                        return heard;
                    });
            recording.keep(this::warn);
            Report report = new Report(
                            "Recorded " + Units.count(heard.samples(), "sample") + " to " + target.name() + ".")
                    .value("samples", heard.samples());
            recording.describe(report);
            NodeReports.addReceiver(report, device, this::warn);
            NodeReports.addOverruns(report, heard, this::warn);
            return new Outcome(report, Optional.empty());
        }
    }
}
