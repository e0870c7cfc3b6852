package lowcrest.cli.link;

import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.AirOptions;
import lowcrest.cli.options.DriftOption;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.FeedbackOptions;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.TruePaOption;
import lowcrest.cli.results.EmissionReport;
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
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
    private static final List<String> SIMULATION_OPTIONS = Stream.concat(
                    AirOptions.SIMULATED.stream(),
                    Stream.of("--feedback-delay", "--feedback-loss", "--true-pa", "--pa-drift"))
            .toList();

    @Mixin
    SenderOptions sender = new SenderOptions();

    @Option(
            names = {"-o", "--output"},
            order = 1,
            required = true,
            paramLabel = "OUT",
            description = "Where the received file goes, once its SHA-256 is checked; - streams to standard output.")
    Path output;

    @Option(
            names = "--tx-radio",
            order = 2,
            paramLabel = "RADIO",
            description = "Send on hackrf[:SERIAL] or soapy:driver=NAME, in place of simulated air.")
    @Nullable
    String transmitRadio;

    @Option(
            names = "--rx-radio",
            order = 3,
            paramLabel = "RADIO",
            description = "And receive on this one, which may be the same if it is full duplex.")
    @Nullable
    String receiveRadio;

    @Option(
            names = "--record",
            order = 4,
            paramLabel = "REC",
            description = "Keep what the receiver heard. " + RecordingOutput.HELP)
    @Nullable
    Path record;

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    TruePaOption truePa = new TruePaOption();

    @Mixin
    DriftOption drift = new DriftOption();

    @Mixin
    AirOptions air = new AirOptions();

    @Option(
            names = "--feedback-delay",
            order = 37,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "How late simulated feedback arrives (default: 10ms).")
    double feedbackDelayS = SimulatedLink.WayBack.USUAL.delayS();

    @Option(
            names = "--feedback-loss",
            order = 38,
            paramLabel = "FRACTION",
            converter = Converters.Fraction.class,
            description = "The share of simulated feedback that is lost (default: 0).")
    double feedbackLoss;

    @Mixin
    FeedbackOptions feedback = new FeedbackOptions();

    @Mixin
    RadioOptions hardware = new RadioOptions();

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Mixin
    LiveOption livePage = new LiveOption();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profileOptions.resolve();

        FeedbackOptions.Route route = feedback.route(FeedbackOptions.Route.DIRECT);
        if ((transmitRadio == null) != (receiveRadio == null)) {
            throw new BadInput("give both --tx-radio and --rx-radio, or neither");
        }
        boolean live = transmitRadio != null;
        ExclusiveOptions.refuseTyped(
                spec,
                live ? SIMULATION_OPTIONS : RadioOptions.NAMES,
                live ? "is for simulated air, not for radios" : "is for real radios; add --tx-radio and --rx-radio");
        TruePaOption.Simulated simulated = live ? null : truePa.resolve(drive, drift.resolve(), profile, this::warn);
        DriveSettings driveSettings = simulated == null ? drive.resolve(profile, this::warn) : simulated.drive();

        try (SenderOptions.Source source = sender.open(
                        profile,
                        outputs,
                        live ? OptionalLong.of(0) : OptionalLong.empty(),
                        route,
                        live ? new SecureRandom().nextLong() : seed);
                ReceivedFile file = new ReceivedFile(output, !source.isStream(), outputs, this);
                LiveOption.Page page =
                        livePage.serve(this, subject(profile, live, source, file), LiveOption.Nodes.BOTH)) {
            LinkRun run = new LinkRun(
                    source,
                    file,
                    sender.settings(profile, source, feedback.timeoutS),
                    driveSettings,
                    sender.log(profile, outputs, this),
                    this);
            sender.doubts(run.settings(), route).forEach(this::warn);
            if (simulated != null) {
                return simulate(run, simulated.truth(), route, outputs, page);
            }
            double carrierHz = RadioOptions.frequency(air.frequencyHz);
            RecordingOutput recording =
                    recording(outputs, Datatype.CS16, profile, carrierHz, "Received by " + receiveRadio);
            if (recording != null) {
                recording.fromRadio(outputs, this::warn);
            }
            return new RadioLink(
                            run,
                            new RadioEnds(profile, feedback, route, page.threading(node)),
                            page.subject(),
                            hardware,
                            carrierHz,
                            (radio, hz) -> drive.onRadio(driveSettings, radio, profile, hz, this::warn))
                    .run(Objects.requireNonNull(transmitRadio), Objects.requireNonNull(receiveRadio), recording);
        }
    }

    private Subject subject(Profile profile, boolean live, SenderOptions.Source source, ReceivedFile file) {
        return LiveOption.subject(this, profile, live ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("file", sender.file.toString())
                .fact("amplifier", drive.amplifier)
                .fact("delivered", () -> source.progress(file.datagrams.receivedBytes()))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
    }

    private Outcome simulate(
            LinkRun run, TrueAmplifier truth, FeedbackOptions.Route route, Outputs outputs, LiveOption.Page page)
            throws IOException {
        Profile profile = run.settings().profile();
        double[] snrsDb = air.snrsOfRunDb();
        if (snrsDb.length != 1) {
            throw new BadInput("link takes one SNR; per sweeps several");
        } else if (route == FeedbackOptions.Route.UDP || feedback.frequencyHz != null) {
            throw new BadInput(
                    "simulated feedback has no address or frequency; it takes --feedback-delay and --feedback-loss");
        }
        AirSettings settings = air.resolve(snrsDb[0], profile, outputs, this);
        SimulatedLink.WayBack wayBack =
                new SimulatedLink.WayBack(route != FeedbackOptions.Route.NONE, feedbackDelayS, feedbackLoss);
        // Eight-bit samples are stored as such, which loses nothing.
        RecordingOutput recording = recording(
                outputs,
                settings.impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                profile,
                settings.frequencyHz(),
                "Simulated, not received over the air: " + air.describe(settings) + ", seed " + seed);
        page.subject().fact("air", air.describe(settings));
        SimulatedLink link = new SimulatedLink(run.settings(), run.drive(), truth, settings, wayBack, seed, run.log());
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
                                page.threading(node))));

        double airTimeS =
                run.file().isDelivered() ? result.deliveredAtS() : result.sent().samples() / profile.sampleRateHz();
        Report report = run.conclude(result.sent(), result.heard(), airTimeS, recording);
        EmissionReport.addTruth(
                report, result.truth(), result.sent().emission(), run.drive().target(), this::warn);
        report.line(
                "simulated air",
                air.describe(settings) + (air.isPeakSnr() ? ", peak SNR " : ", SNR ") + Units.db(snrsDb[0]));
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
        return record == null
                ? null
                : RecordingOutput.of(
                                outputs,
                                Target.of(record, Optional.empty(), format),
                                profile,
                                OptionalDouble.of(carrierHz),
                                description)
                        .heard();
    }

    private String whyNot(SimulatedLink.Result result, ReceivedFile file) {
        String waited = Units.si(feedback.timeoutS, "s");
        if (result.heard().isEmpty()) {
            return "the receiver found no frame; raise the SNR";
        } else if (file.datagrams.status() == FileReceiver.Status.MISMATCH) {
            return file.shortfall() + "; it may have changed while being sent, so run this again";
        } else if (result.sent().finished()) {
            return file.shortfall()
                    + "; with no feedback nothing is repeated, so raise the SNR, pick a more robust mode, or use --repeat";
        } else if (!result.sent().heardFeedback()) {
            return "no feedback came back in " + waited + "; raise --timeout"
                    + (feedbackLoss > 0
                            ? " or lower --feedback-loss"
                            : ", which must outlast a frame and the feedback's delay");
        }
        return "nothing new got through in " + waited
                + "; raise the SNR, allow a more robust mode, or in fast fading lower --training-spacing";
    }
}
