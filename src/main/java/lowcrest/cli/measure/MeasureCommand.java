package lowcrest.cli.measure;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Basis;
import lowcrest.channel.AirSettings;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.SampleSink;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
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
import picocli.CommandLine.Command;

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

    public MeasureCommand() {
        super(
                RecordingOptions.RECORDING.help("Measure a recording of an earlier run, in place of radios."),
                RadioOptions.TX_RADIO,
                RadioOptions.RX_RADIO
                        .alias("radio")
                        .help("Receive on this one, which may be the same if it is full duplex; or a recording."),
                MeasureOutputs.ALL,
                ExperimentOptions.ALL,
                DriveOptions.ALL,
                DriveOptions.TRUE_PA,
                AirOptions.ALL,
                FeedbackOptions.ALL,
                RecordingOptions.LAYOUT,
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                RunOptions.WAIT_STRATEGY,
                RunOptions.LIVE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Path recording = has(RadioOptions.RX_RADIO) && !Radios.isRadio(get(RadioOptions.RX_RADIO))
                ? RecordingOptions.inPlaceOfRadio(get(RadioOptions.RX_RADIO))
                : find(RecordingOptions.RECORDING).orElse(null);
        if (recording != null
                && (has(RadioOptions.TX_RADIO) || (has(RecordingOptions.RECORDING) && has(RadioOptions.RX_RADIO)))) {
            throw new BadInput("give a recording or radios, not both");
        } else if (feedback().route(FeedbackOptions.Route.NONE) == FeedbackOptions.Route.AIR) {
            throw new BadInput(
                    "measure keeps the air for its frames; between two hosts use --feedback udp://HOST:PORT");
        } else if (recording == null) {
            values().refuseTyped("is for a recording", RecordingOptions.LAYOUT);
            if (!has(RadioOptions.TX_RADIO) && !has(RadioOptions.RX_RADIO)) {
                return simulate(outputs);
            }
        }
        values().refuseTyped("is for simulated air", SIMULATED);

        if (recording != null) {
            return replay(recording, outputs);
        }
        ExperimentOptions.Plan plan =
                new ExperimentOptions(values()).plan("tx_gain_db", hardware().transmitSteps());
        LivePage.Nodes nodes = !has(RadioOptions.RX_RADIO)
                ? LivePage.Nodes.SENDER
                : !has(RadioOptions.TX_RADIO) ? LivePage.Nodes.RECEIVER : LivePage.Nodes.BOTH;
        try (LivePage.Page page = LivePage.serve(this, subject(plan, Subject.Medium.RADIO), nodes)) {
            return new RadioExperiment(this, plan, outputs, page).run();
        }
    }

    private Subject subject(ExperimentOptions.Plan plan, Subject.Medium medium) {
        return LivePage.subject(this, plan.experiment().profile(), medium)
                .fact("experiment", Units.count(plan.experiment().total(), "frame"))
                .feedback(feedback().route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.NONE)
                .withoutGoodput("Known frames are sent with gaps and never repeated, so there is none to measure.");
    }

    private Outcome simulate(Outputs outputs) throws IOException {
        values().refuseTyped("is for real radios; add --tx-radio and --rx-radio", RADIO);
        FeedbackOptions.Route route = feedback().route(FeedbackOptions.Route.DIRECT);
        if (route == FeedbackOptions.Route.UDP) {
            throw new BadInput("simulated feedback has no address; name a radio, or leave out --feedback");
        }
        double[] snrsDb = air().snrsOfRunDb();
        ExperimentOptions.Plan plan =
                new ExperimentOptions(values()).plan(air().isPeakSnr() ? "peak_snr_db" : "set_snr_db", snrsDb);
        Profile profile = plan.experiment().profile();
        AirSettings settings = air().resolve(snrsDb[0], profile, outputs::openRecording, this::warn);
        AirOptions.doubts(settings, profile).forEach(this::warn);
        DriveOptions.Simulated simulated = drive().simulated(profile, this::warn);
        Conductor conductor = new Conductor(plan.experiment(), simulated.drive());
        Experiment frames = plan.experiment();
        EmissionReport.tryTruth(
                simulated,
                profile,
                frames.schemes(),
                frames.code(),
                frames.frameBytes(),
                frames.trainingSpacing(),
                this::warn);
        String description = "Simulated, not received over the air: " + air().describe(settings);
        FeedbackQueue answers = Rehearsal.wayBack(profile);
        MeasureOutputs.Open open = new MeasureOutputs(values())
                .open(
                        plan,
                        answers,
                        Metadata.of(
                                        OptionalDouble.of(profile.sampleRateHz()),
                                        OptionalDouble.of(settings.frequencyHz()))
                                .withDescription(description),
                        settings.impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                        Map.of("command", typedCommand()),
                        outputs);
        Subject subject = subject(plan, Subject.Medium.SIMULATION).fact("air", air().describe(settings));
        try (LivePage.Page page = LivePage.serve(this, subject, LivePage.Nodes.BOTH)) {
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
                .line("simulated air", air().describe(settings));
        return new Outcome(
                outcome.report(),
                outcome.failure()
                        .map(cause ->
                                AirOptions.carrierOutOfReach(settings, profile).orElse(cause)));
    }

    private Outcome replay(Path file, Outputs outputs) throws IOException {
        values().refuseTyped("is for a new run; 'lowcrest convert' copies a recording", LinkOptions.RECORD);
        RadioSettings.Hardware given =
                hardware().withoutTransmitGain().hardware(RadioOptions.End.RECEIVER, /* automaticUnlessSet= */ false);
        try (Recording recording = recordings().openAsRadio(file, given.rateHz(), outputs::openRecording)) {
            ExperimentOptions.Plan plan = new ExperimentOptions(values())
                    .plan(recording, "tx_gain_db", hardware().transmitSteps());
            Profile profile = plan.experiment().profile();
            if (recording.sampleRate().isEmpty()) {
                warn(
                        recording.name()
                                + " does not say its sample rate, so it is taken to be the profile's; if not, give --radio-rate");
            }
            double rateHz = recording.metadata().sampleRateHz().orElse(profile.sampleRateHz());
            Radio radio = new ReplayRadio(
                    recording, rateHz, capture -> given.offsetHz(), profile.sampleRateHz(), profile.bandwidthHz());
            MeasureOutputs.Open open = new MeasureOutputs(values().without(LinkOptions.RECORD))
                    .open(plan, FeedbackSink.NONE, recording.metadata(), Datatype.CF32, Map.of(), outputs);
            recording.metadata().captures().stream()
                    .skip(1)
                    .forEach(capture ->
                            open.observer().gapAt(Math.round(capture.start() * profile.sampleRateHz() / rateHz)));
            Subject subject = LivePage.describe(subject(plan, Subject.Medium.RECORDING), recording);
            try (LivePage.Page page = LivePage.serve(this, subject, LivePage.Nodes.RECEIVER)) {
                open.observer().showTo(page.watch());
                Progress.showing(err(), () -> Units.count(open.observer().heard(), "frame"), () -> {
                    RawStreams.listen(
                            radio,
                            null,
                            open::hear,
                            position -> {},
                            () -> false,
                            new ReceiveCounters(),
                            page.threading(this));
                    return open;
                });
            }
            Outcome outcome = open.conclude(this::warn);
            RecordingReport.describe(recording, outcome.report(), this::warn);
            return outcome;
        }
    }
}
