package lowcrest.cli.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Basis;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.AirOptions;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.FeedbackOptions;
import lowcrest.cli.options.LayoutOptions;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.TruePaOption;
import lowcrest.cli.results.EmissionReport;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.SampleSink;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.measure.Conductor;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.Rehearsal;
import lowcrest.link.FeedbackSink;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.stream.ReplayRadio;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.station.RawStreams;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lowcrest measure}. */
@Command(
        name = "measure",
        description =
                "Send known frames of several waveforms in turn, and measure errors, EVM, peaks and leakage at the receiver. Name both radios, or one on each of two hosts; with none, the air is simulated.",
        footer = {
            "",
            "--tx-gain, or the simulated --snr, may be a range. Examples:",
            "  lowcrest measure --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz \\",
            "      --waveform awpm,wht,gmc:loading=on --tx-gain 0:3:12 --record run --report run.html",
            "  lowcrest measure run --csv frames.csv --symbols symbols.npy"
        })
public final class MeasureCommand extends Job {

    @Parameters(
            arity = "0..1",
            paramLabel = "REC",
            description = "Measure a recording of an earlier run, in place of radios.")
    @Nullable
    Path replay;

    @Option(
            names = "--tx-radio",
            order = 1,
            paramLabel = "RADIO",
            description = "Send on hackrf[:SERIAL] or soapy:driver=NAME.")
    @Nullable
    String transmitRadio;

    @Option(
            names = {"--radio", "--rx-radio"},
            order = 2,
            paramLabel = "RADIO",
            description = "Receive on this one, which may be the same if it is full duplex; or a recording.")
    @Nullable
    String receiveRadio;

    @Mixin
    MeasureOutputs files = new MeasureOutputs();

    @Mixin
    ExperimentOptions experiment = new ExperimentOptions();

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    TruePaOption truePa = new TruePaOption();

    @Mixin
    AirOptions air = new AirOptions();

    @Mixin
    FeedbackOptions feedback = new FeedbackOptions();

    @Mixin
    RadioOptions hardware = new RadioOptions();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Mixin
    LiveOption livePage = new LiveOption();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Path recording = receiveRadio != null && !Radios.isRadio(receiveRadio)
                ? RecordingOptions.inPlaceOfRadio(receiveRadio)
                : replay;
        if (recording != null && (transmitRadio != null || (replay != null && receiveRadio != null))) {
            throw new BadInput("give a recording or radios, not both");
        } else if (feedback.route(FeedbackOptions.Route.NONE) == FeedbackOptions.Route.AIR) {
            throw new BadInput(
                    "measure keeps the air for its frames; between two hosts use --feedback udp://HOST:PORT");
        } else if (recording == null) {
            ExclusiveOptions.refuseTyped(spec, List.of("--format", "--swap-iq", "--select"), "is for a recording");
            if (transmitRadio == null && receiveRadio == null) {
                return simulate(outputs);
            }
        }
        ExclusiveOptions.refuseTyped(spec, AirOptions.SIMULATED, "is for simulated air");
        ExclusiveOptions.refuseTyped(spec, List.of("--true-pa"), "is for simulated air");
        if (recording != null) {
            return replay(recording, outputs);
        }
        ExperimentOptions.Plan plan = experiment.plan("tx_gain_db", hardware.transmitSteps(), seed);
        LiveOption.Nodes nodes = receiveRadio == null
                ? LiveOption.Nodes.SENDER
                : transmitRadio == null ? LiveOption.Nodes.RECEIVER : LiveOption.Nodes.BOTH;
        try (LiveOption.Page page = livePage.serve(this, subject(plan, Subject.Medium.RADIO), nodes)) {
            return new RadioExperiment(this, plan, outputs, page).run();
        }
    }

    private Subject subject(ExperimentOptions.Plan plan, Subject.Medium medium) {
        return LiveOption.subject(this, plan.experiment().profile(), medium)
                .fact("experiment", Units.count(plan.experiment().total(), "frame"))
                .feedback(feedback.route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.NONE)
                .withoutGoodput("Known frames are sent with gaps and never repeated, so there is none to measure.");
    }

    private Outcome simulate(Outputs outputs) throws IOException {
        ExclusiveOptions.refuseTyped(spec, RadioOptions.NAMES, "is for real radios; add --tx-radio and --rx-radio");
        FeedbackOptions.Route route = feedback.route(FeedbackOptions.Route.DIRECT);
        if (route == FeedbackOptions.Route.UDP) {
            throw new BadInput("simulated feedback has no address; name a radio, or leave out --feedback");
        }
        double[] snrsDb = air.snrsOfRunDb();
        ExperimentOptions.Plan plan = experiment.plan(air.isPeakSnr() ? "peak_snr_db" : "set_snr_db", snrsDb, seed);
        Profile profile = plan.experiment().profile();
        AirSettings settings = air.resolve(snrsDb[0], profile, outputs, this);
        AirOptions.doubts(settings, profile).forEach(this::warn);
        TruePaOption.Simulated simulated = truePa.resolve(drive, TrueAmplifier.Drift.NONE, profile, this::warn);
        Conductor conductor = new Conductor(plan.experiment(), simulated.drive());
        Experiment frames = plan.experiment();
        simulated.check(
                profile, frames.schemes(), frames.code(), frames.frameBytes(), frames.trainingSpacing(), this::warn);
        String description = "Simulated, not received over the air: " + air.describe(settings);
        FeedbackQueue answers = Rehearsal.wayBack(profile);
        MeasureOutputs.Open open = files.open(
                plan,
                answers,
                Metadata.of(OptionalDouble.of(profile.sampleRateHz()), OptionalDouble.of(settings.frequencyHz()))
                        .withDescription(description),
                settings.impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                Map.of("command", typedCommand()),
                outputs);
        Subject subject = subject(plan, Subject.Medium.SIMULATION).fact("air", air.describe(settings));
        try (LiveOption.Page page = livePage.serve(this, subject, LiveOption.Nodes.BOTH)) {
            conductor.showTo(page.watch());
            open.observer().showTo(page.watch());
            ReceiveTap shown = page.watch().receiver();
            SampleSink heard = (samples, count) -> {
                open.writer().ifPresent(writer -> writer.write(samples, count));
                if (shown != null) {
                    shown.hear(samples, count, /* afterGap= */ false);
                }
                open.hear(samples, count);
            };
            Progress.showing(
                    err(),
                    () -> conductor.framesSent() + " of " + plan.experiment().total() + " frames",
                    () -> {
                        conductor.run(
                                Rehearsal.of(plan.experiment(), simulated.truth(), settings, heard),
                                route == FeedbackOptions.Route.NONE ? null : answers,
                                0);
                        return conductor;
                    });
        }
        Outcome outcome = open.conclude(this::warn);
        EmissionReport.addBasis(
                        outcome.report(),
                        simulated.truth().model().equals(Amplifier.NONE) ? Basis.DIGITAL : Basis.MODELLED)
                .line("simulated air", air.describe(settings));
        return new Outcome(
                outcome.report(),
                outcome.failure()
                        .map(cause ->
                                AirOptions.carrierOutOfReach(settings, profile).orElse(cause)));
    }

    private Outcome replay(Path file, Outputs outputs) throws IOException {
        ExclusiveOptions.refuseTyped(
                spec, List.of("--record"), "is for a new run; 'lowcrest convert' copies a recording");
        RadioSettings.Hardware given =
                hardware.withoutTransmitGain().hardware(RadioOptions.End.RECEIVER, /* automaticUnlessSet= */ false);
        try (Recording recording = layout.openAsRadio(file, given.rateHz(), "", outputs)) {
            ExperimentOptions.Plan plan = experiment.plan(recording, "tx_gain_db", hardware.transmitSteps(), seed);
            Profile profile = plan.experiment().profile();
            if (recording.sampleRate().isEmpty()) {
                warn(
                        recording.name()
                                + " does not say its sample rate, so it is taken to be the profile's; if not, give --radio-rate");
            }
            double rateHz = recording.metadata().sampleRateHz().orElse(profile.sampleRateHz());
            Radio radio = new ReplayRadio(
                    recording, rateHz, capture -> given.offsetHz(), profile.sampleRateHz(), profile.bandwidthHz());
            files.record = null;
            MeasureOutputs.Open open =
                    files.open(plan, FeedbackSink.NONE, recording.metadata(), Datatype.CF32, Map.of(), outputs);
            recording.metadata().captures().stream()
                    .skip(1)
                    .forEach(capture ->
                            open.observer().gapAt(Math.round(capture.start() * profile.sampleRateHz() / rateHz)));
            Subject subject = LiveOption.describe(subject(plan, Subject.Medium.RECORDING), recording);
            try (LiveOption.Page page = livePage.serve(this, subject, LiveOption.Nodes.RECEIVER)) {
                open.observer().showTo(page.watch());
                Progress.showing(err(), () -> Units.count(open.observer().heard(), "frame"), () -> {
                    RawStreams.listen(
                            radio,
                            null,
                            open::hear,
                            position -> {},
                            () -> false,
                            new ReceiveCounters(),
                            page.threading(node));
                    return open;
                });
            }
            Outcome outcome = open.conclude(this::warn);
            RecordingOptions.describe(recording, outcome.report(), this::warn);
            return outcome;
        }
    }
}
