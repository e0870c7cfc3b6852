package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.NodeReports;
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
import picocli.CommandLine.Command;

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
    public RecordCommand() {
        super(
                RadioOptions.TUNED,
                RunOptions.OUTPUT.with(REQUIRED).help("The recording. " + RecordingOptions.OUTPUT_HELP),
                RecordingOptions.RATE.usual("8M").help("The sample rate (default: {})."),
                RunOptions.DURATION.help("How long (default: until Ctrl-C)."),
                SignalOptions.SAMPLES,
                RecordingOptions.DATATYPE,
                RadioOptions.HARDWARE,
                RunOptions.WAIT_STRATEGY);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        OptionalDouble centre = OptionalDouble.of(hardware().frequencyHz());
        double rateHz = get(RecordingOptions.RATE);
        long limit = values().wins(SignalOptions.SAMPLES)
                ? get(SignalOptions.SAMPLES)
                : !has(RunOptions.DURATION) ? Long.MAX_VALUE : Math.round(get(RunOptions.DURATION) * rateHz);
        if (limit < 1) {
            throw new BadInput("there is nothing to record; give a positive --duration or --samples");
        }
        RadioSettings.Hardware given = hardware().hardware(RadioOptions.End.RECEIVER);
        boolean untouched = given.rateHz().isEmpty() && given.offsetHz() == 0;
        try (Radio device = Radios.open(
                get(RadioOptions.NAME),
                RadioSettings.raw(rateHz, OptionalDouble.empty(), centre, untouched ? given.atRate(rateHz) : given))) {
            Datatype natural = untouched && device.receiveBits() == 8 ? Datatype.CS8 : Datatype.CS16;
            Target target = recordings().output(natural, limit);
            String description = "Received by " + device.name()
                    + device.receiveTuning()
                            .map(tuning -> ", gains at the start " + tuning.gainsDb())
                            .orElse("");
            Metadata metadata = RecordingOutput.described(rateHz, centre.getAsDouble(), description);
            RecordingOutput recording = new RecordingOutput(outputs, target, metadata).fromRadio(outputs, this::warn);
            ReceiveCounters heard = new ReceiveCounters();

            // Ctrl-C is the usual end of a recording, and must not hide that it has gaps.
            outputs.onInterrupt(() -> NodeReports.warnOfOverruns(heard, this::warn));
            runShowing(
                    () -> Units.si(heard.samples() / rateHz, "s") + " recorded, "
                            + Units.count(heard.overruns(), "overrun"),
                    () -> {
                        WarmUp.streams();
                        new RawStreams(device, heard, threading()).record(limit, recording.writer);
                    });
            recording.keep(this::warn);
            Report report = new Report(
                            "Recorded " + Units.count(heard.samples(), "sample") + " to " + target.name() + ".")
                    .value("samples", heard.samples());
            recording.describe(report);
            NodeReports.addReceiver(report, device, this::warn);
            NodeReports.addOverruns(report, heard, this::warn);
            return new Outcome(report);
        }
    }
}
