package lowcrest.cli.link;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.results.EmissionReport;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.Subject;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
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
        boolean live = hardware().namesBoth();
        values().refuseTyped(
                        live
                                ? "is for simulated air, not for radios"
                                : "is for real radios; add --tx-radio and --rx-radio",
                        live ? SIMULATED : RADIO);
        DriveOptions.Simulated simulated = live ? null : drive().simulated(profile, this::warn);
        DriveSettings driveSettings = simulated == null ? drive().resolve(profile, this::warn) : simulated.drive();

        try (SenderOptions.Source source = sender.open(
                        profile,
                        outputs,
                        live ? OptionalLong.of(0) : OptionalLong.empty(),
                        route,
                        live ? new SecureRandom().nextLong() : seed());
                ReceivedFile file = new ReceivedFile(get(RunOptions.OUTPUT), !source.isStream(), outputs, this);
                LivePage.Page page = LivePage.serve(this, subject(profile, live, source, file), LivePage.Nodes.BOTH)) {
            LinkRun run = new LinkRun(
                    source,
                    file,
                    mode().link(profile, source.linkId()),
                    driveSettings,
                    FrameLog.open(profile, find(RunOptions.CSV), has(RunOptions.REPORT), outputs),
                    this);
            sender.doubts(run.settings(), route).forEach(this::warn);
            if (simulated != null) {
                return simulate(run, simulated.truth(), route, outputs, page);
            }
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

    private Subject subject(Profile profile, boolean live, SenderOptions.Source source, ReceivedFile file) {
        return LivePage.subject(this, profile, live ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("file", get(LinkOptions.SENT_FILE).toString())
                .fact("amplifier", get(DriveOptions.PA))
                .fact("delivered", () -> source.progress(file.datagrams.receivedBytes()))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
    }

    private Outcome simulate(
            LinkRun run, TrueAmplifier truth, FeedbackOptions.Route route, Outputs outputs, LivePage.Page page)
            throws IOException {
        Profile profile = run.settings().profile();
        double[] snrsDb = air().snrsOfRunDb();
        if (snrsDb.length != 1) {
            throw new BadInput("link takes one SNR; per sweeps several");
        } else if (route == FeedbackOptions.Route.UDP || has(FeedbackOptions.FREQUENCY)) {
            throw new BadInput(
                    "simulated feedback has no address or frequency; it takes --feedback-delay and --feedback-loss");
        }
        AirSettings settings = air().resolve(snrsDb[0], profile, outputs::openRecording, this::warn);
        SimulatedLink.WayBack wayBack = new SimulatedLink.WayBack(
                route != FeedbackOptions.Route.NONE, get(FeedbackOptions.DELAY), get(FeedbackOptions.LOSS));
        // Eight-bit samples are stored as such, which loses nothing.
        RecordingOutput recording = recording(
                outputs,
                settings.impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                profile,
                settings.frequencyHz(),
                "Simulated, not received over the air: " + air().describe(settings) + ", seed " + seed());
        page.subject().fact("air", air().describe(settings));
        SimulatedLink link =
                new SimulatedLink(run.settings(), run.drive(), truth, settings, wayBack, seed(), run.log());
        AirOptions.doubts(settings, profile).forEach(this::warn);

        Supplier<String> progress = () -> run.progress() + "  "
                + Units.si(link.transmitter().samples() / profile.sampleRateHz(), "s") + " of air time";
        SimulatedLink.Result result = Progress.showing(
                err(),
                progress,
                () -> run.file()
                        .receiving(() -> link.run(
                                run.source().datagrams(),
                                run.file().datagrams,
                                LinkRun.tap(recording),
                                page.threading(this))));

        double airTimeS =
                run.file().isDelivered() ? result.deliveredAtS() : result.sent().samples() / profile.sampleRateHz();
        Report report = run.conclude(result.sent(), result.heard(), airTimeS, recording);
        EmissionReport.addTruth(
                report, result.truth(), result.sent().emission(), run.drive().target(), this::warn);
        report.line(
                "simulated air",
                air().describe(settings) + (air().isPeakSnr() ? ", peak SNR " : ", SNR ") + Units.db(snrsDb[0]));
        return run.file()
                .outcome(
                        report,
                        () -> "not delivered: "
                                + AirOptions.carrierOutOfReach(settings, profile)
                                        .orElseGet(() -> whyNot(result, run.file())));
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

    private String whyNot(SimulatedLink.Result result, ReceivedFile file) {
        String waited = Units.si(feedback().timeoutS(), "s");
        if (result.heard().isEmpty()) {
            return "the receiver found no frame; raise the SNR";
        } else if (file.datagrams.status() == FileReceiver.Status.MISMATCH) {
            return file.shortfall() + "; it may have changed while being sent, so run this again";
        } else if (result.sent().finished()) {
            return file.shortfall()
                    + "; with no feedback nothing is repeated, so raise the SNR, pick a more robust mode, or use --repeat";
        } else if (!result.sent().heardFeedback()) {
            return "no feedback came back in " + waited + "; raise --timeout"
                    + (get(FeedbackOptions.LOSS) > 0
                            ? " or lower --feedback-loss"
                            : ", which must outlast a frame and the feedback's delay");
        }
        return "nothing new got through in " + waited
                + "; raise the SNR, allow a more robust mode, or in fast fading lower --training-spacing";
    }
}
