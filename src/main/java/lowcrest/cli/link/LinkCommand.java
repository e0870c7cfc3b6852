package lowcrest.cli.link;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.FrameLogFile;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Scenario;
import lowcrest.dashboard.Subject;
import lowcrest.io.Units;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.recording.Datatype;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.station.SimulatedLink;
import lowcrest.transport.file.FileReceiver;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code lowcrest link}. */
@Command(
        name = "link",
        description =
                "Send a file between two nodes in one process, over simulated air or two radios, adapting each frame from the receiver's feedback.",
        footer = {
            "",
            "The simulated SNR is 25 dB unless given. Examples:",
            "  lowcrest link photo.jpg -o copy.jpg --channel etu --doppler 5 --pa rapp:p=2 --aclr 40",
            "  lowcrest link photo.jpg -o copy.jpg --waveform sc-fde --snr 12 --feedback-loss 0.3 --json",
            "  lowcrest link photo.jpg -o copy.jpg --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz"
        })
public final class LinkCommand extends Job {

    public LinkCommand() {
        super(
                LinkOptions.RECEIVED_FILE,
                RadioOptions.TX_RADIO.help("Send on hackrf[:SERIAL] or soapy:driver=NAME, in place of simulated air."),
                RadioOptions.RX_RADIO,
                LinkOptions.RECORD,
                SenderOptions.ALL,
                DriveOptions.ALL,
                DriveOptions.TRUE_PA,
                DriveOptions.PA_DRIFT,
                AirOptions.ALL,
                FeedbackOptions.DELAY,
                FeedbackOptions.LOSS,
                FeedbackOptions.ALL,
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                RunOptions.WAIT_STRATEGY,
                RunOptions.LIVE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profile();
        SenderOptions sender = new SenderOptions(values());

        FeedbackOptions.Route route = feedback().route(FeedbackOptions.Route.DIRECT);
        boolean onRadio = hardware().namesBoth();
        values().refuseTyped(
                        onRadio
                                ? "is for simulated air, not for radios"
                                : "is for real radios; add --tx-radio and --rx-radio",
                        onRadio ? SIMULATED : RADIO);
        Scenario scenario = onRadio ? null : Scenario.of(values(), outputs::openRecording, this::warn);
        DriveSettings driveSettings = scenario == null ? drive().resolve(profile, this::warn) : scenario.drive();

        try (SenderOptions.Source source = sender.open(
                        profile,
                        outputs,
                        onRadio ? OptionalLong.of(0) : OptionalLong.empty(),
                        route,
                        onRadio ? new SecureRandom().nextLong() : seed());
                ReceivedFile file = new ReceivedFile(
                        get(RunOptions.OUTPUT), !source.datagrams().isStream(), outputs, this);
                LivePage.Page page =
                        LivePage.serve(this, subject(profile, onRadio, source, file), LivePage.Nodes.BOTH)) {
            LinkRun run = new LinkRun(
                    source,
                    file,
                    mode().link(profile, source.linkId()),
                    FrameLogFile.open(profile, find(RunOptions.CSV), has(RunOptions.REPORT), outputs),
                    this);
            if (scenario != null) {
                return simulate(run, scenario, outputs, page);
            }
            mode().doubts(run.settings(), route).forEach(this::warn);
            double carrierHz = hardware().frequencyHz();
            RecordingOutput recording =
                    recording(outputs, Datatype.CS16, profile, carrierHz, "Received by " + get(RadioOptions.RX_RADIO));
            if (recording != null) {
                recording.fromRadio(outputs, this::warn);
            }
            return new RadioLink(
                            run,
                            new RadioEnds(profile, feedback(), route, page.threading(this)),
                            page.subject(),
                            hardware(),
                            carrierHz,
                            (radio, hz) -> drive().onRadio(driveSettings, radio, profile, hz, this::warn))
                    .run(get(RadioOptions.TX_RADIO), get(RadioOptions.RX_RADIO), recording);
        }
    }

    private Subject subject(Profile profile, boolean onRadio, SenderOptions.Source source, ReceivedFile file) {
        return LivePage.subject(this, profile, onRadio ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("file", get(LinkOptions.SENT_FILE).toString())
                .fact("amplifier", get(DriveOptions.PA))
                .fact("delivered", () -> source.progress(file.datagrams.receivedBytes()))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
    }

    private Outcome simulate(LinkRun run, Scenario scenario, Outputs outputs, LivePage.Page page) throws IOException {
        Profile profile = scenario.link().profile();
        // Eight-bit samples are stored as such, which loses nothing.
        RecordingOutput recording = recording(
                outputs,
                scenario.air().impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                profile,
                scenario.air().frequencyHz(),
                "Simulated, not received over the air: " + scenario.description() + ", seed " + seed());
        page.subject().fact("air", scenario.description());
        SimulatedLink link = scenario.newLink(run.source().linkId(), run.log().frames());
        FileReceiver file = run.file().datagrams;

        Supplier<String> progress = () -> run.progress() + "  "
                + Units.si(link.transmitter().samples() / profile.sampleRateHz(), "s") + " of air time";
        Supplier<SimulatedLink.Result> transfer =
                () -> link.run(run.source().datagrams(), file, LinkRun.tap(recording), page.threading(this));
        SimulatedLink.Result result =
                Progress.showing(err(), progress, () -> run.file().receiving(transfer));
        Report report = run.file().conclude();
        TransferReports.addSimulated(report, file, scenario, result, this::warn);
        run.finish(report, recording);
        return run.file().outcome(report, () -> TransferReports.whyUndelivered(scenario, result, file));
    }

    private @Nullable RecordingOutput recording(
            Outputs outputs, Datatype format, Profile profile, double carrierHz, String description)
            throws IOException {
        return !has(LinkOptions.RECORD)
                ? null
                : RecordingOutput.of(
                                outputs,
                                Target.of(get(LinkOptions.RECORD), Optional.empty(), format),
                                profile,
                                OptionalDouble.of(carrierHz),
                                description)
                        .heard();
    }
}
