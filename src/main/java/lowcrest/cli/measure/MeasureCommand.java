package lowcrest.cli.measure;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.channel.AirSettings;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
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
import lowcrest.link.FeedbackSource;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.stream.ReplayRadio;
import lowcrest.recording.Datatype;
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
                ReceivingEnd.FILES,
                ExperimentOptions.ALL,
                DriveOptions.ALL,
                DriveOptions.TRUE_PA,
                AirOptions.ALL,
                FeedbackOptions.ALL,
                RecordingOptions.LAYOUT,
                MannerOptions.UNHEARING,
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
        values().refuseTyped("is for real radios; add --tx-radio and --rx-radio", MannerOptions.CALLSIGN);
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
        String described = air().describe(settings);
        FeedbackQueue answers = Rehearsal.wayBack(profile);
        ReceivingEnd end = new ReceivingEnd(this, plan, answers, outputs);
        Optional<RecordingOutput> recording = end.record(
                RecordingOutput.described(
                        profile.sampleRateHz(),
                        settings.frequencyHz(),
                        "Simulated, not received over the air: " + described),
                settings.impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                Map.of("command", typedCommand()));
        Subject subject = subject(plan, Subject.Medium.SIMULATION).fact("air", described);
        try (LivePage.Page page = LivePage.serve(this, subject, LivePage.Nodes.BOTH)) {
            conductor.showTo(page.watch());
            end.observer.showTo(page.watch());
            ReceiveTap shown = page.watch().receiver();
            SampleSink heard = (samples, count) -> {
                recording.ifPresent(output -> output.writer.write(samples, count));
                if (shown != null) {
                    shown.hear(samples, count, /* afterGap= */ false);
                }
                end.hear(samples, count);
            };
            FeedbackSource feedback = route == FeedbackOptions.Route.NONE ? null : answers;
            runShowing(
                    () -> conductor.framesSent() + " of " + frames.total() + " frames",
                    () -> conductor.run(Rehearsal.of(frames, simulated.truth(), settings, heard), feedback, 0));
        }
        Outcome outcome = end.conclude();
        EmissionBasis basis =
                simulated.truth().model().equals(Amplifier.NONE) ? EmissionBasis.DIGITAL : EmissionBasis.MODELLED;
        EmissionReport.addBasis(outcome.report(), basis).line("simulated air", described);
        return new Outcome(
                outcome.report(),
                outcome.failure()
                        .map(cause ->
                                AirOptions.carrierOutOfReach(settings, profile).orElse(cause)));
    }

    private Outcome replay(Path file, Outputs outputs) throws IOException {
        values().refuseTyped("is for a new run; 'lowcrest convert' copies a recording", LinkOptions.RECORD);
        values().refuseTyped("is for the sending end", MannerOptions.UNHEARING);
        RadioSettings.Hardware given = hardware().withoutTransmitGain().hardware(RadioOptions.End.RECEIVER);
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
            ReceivingEnd end = new ReceivingEnd(this, plan, FeedbackSink.NONE, outputs);
            recording.metadata().captures().stream()
                    .skip(1)
                    .forEach(capture ->
                            end.observer.gapAt(Math.round(capture.start() * profile.sampleRateHz() / rateHz)));
            Subject subject = LivePage.describe(subject(plan, Subject.Medium.RECORDING), recording);
            try (LivePage.Page page = LivePage.serve(this, subject, LivePage.Nodes.RECEIVER)) {
                end.observer.showTo(page.watch());
                ReceiveCounters counters = new ReceiveCounters();
                runShowing(
                        () -> Units.count(end.observer.heard(), "frame"),
                        () -> new RawStreams(radio, counters, page.threading(this))
                                .listen(null, end::hear, position -> {}, () -> false));
            }
            Outcome outcome = end.conclude();
            RecordingReport.describe(recording, outcome.report(), this::warn);
            return outcome;
        }
    }
}
