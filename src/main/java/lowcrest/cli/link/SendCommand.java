package lowcrest.cli.link;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.DatatypeOption;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.FeedbackOptions;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.results.NodeReports;
import lowcrest.config.RadioNames;
import lowcrest.dashboard.Subject;
import lowcrest.io.Units;
import lowcrest.link.LinkSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.stream.WritingRadio;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.watch.SendTap;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest send}. */
@Command(
        name = "send",
        description = "Run the transmitting node, on a radio or into a recording of what the converter would get.",
        footer = {
            "",
            "Examples:",
            "  lowcrest send photo.jpg --radio hackrf --frequency 915MHz --feedback air",
            "  lowcrest send photo.jpg --radio soapy:driver=lime --frequency 915MHz --repeat 3",
            "  lowcrest send notes.txt --radio burst --waveform sc-fde --modulation 16qam --pa rapp:p=2"
        })
public final class SendCommand extends Job {
    /** A one-way pipe sends what it has once its input has paused for this long. */
    private static final long PIPE_PATIENCE_MS = 20;

    @Mixin
    SenderOptions sender = new SenderOptions();

    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "RADIO",
            description =
                    "hackrf[:SERIAL], soapy:driver=NAME[,key=value], or a recording to write. " + RecordingOutput.HELP)
    String radio;

    @Option(
            names = "--frequency",
            order = 2,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The carrier. A radio never transmits without it.")
    @Nullable
    Double frequencyHz;

    @Mixin
    DatatypeOption datatype = new DatatypeOption();

    @Mixin
    DriveOptions drive = new DriveOptions();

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
        DriveSettings driveSettings = drive.resolve(profile, this::warn);
        boolean live = RadioNames.isRadio(radio);
        FeedbackOptions.Route route = feedback.route(FeedbackOptions.Route.NONE);
        OptionalLong patienceMs = live || route != FeedbackOptions.Route.NONE
                ? OptionalLong.of(0)
                : radio.equals("-") ? OptionalLong.of(PIPE_PATIENCE_MS) : OptionalLong.empty();
        try (SenderOptions.Source source =
                        sender.open(profile, outputs, patienceMs, route, new SecureRandom().nextLong());
                LiveOption.Page page = livePage.serve(this, subject(profile, live, source), LiveOption.Nodes.SENDER)) {
            LinkSettings settings = sender.settings(profile, source, feedback.timeoutS);
            FrameLog log = sender.log(profile, outputs, this);

            sender.doubts(settings, route).forEach(this::warn);
            Outcome outcome = live
                    ? transmit(source, settings, driveSettings, log, page)
                    : record(source, settings, driveSettings, log, outputs, page);
            log.finish(outcome.report());
            return outcome;
        }
    }

    private Subject subject(Profile profile, boolean live, SenderOptions.Source source) {
        boolean answered = feedback.route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.NONE;
        return LiveOption.subject(this, profile, live ? Subject.Medium.RADIO : Subject.Medium.RECORDING)
                .fact("file", sender.file.toString())
                .fact("recording", live ? "" : radio)
                .fact("amplifier", drive.amplifier)
                .fact("framed", () -> source.progress(source.datagrams().bytes()))
                .feedback(answered)
                .withoutGoodput("With no feedback, a sender does not know what arrives.");
    }

    private Outcome transmit(
            SenderOptions.Source source, LinkSettings settings, DriveSettings asked, FrameLog log, LiveOption.Page page)
            throws IOException {
        ExclusiveOptions.refuseTyped(
                spec, List.of("--datatype"), "is for a recording, and '" + radio + "' names a radio");
        double carrierHz = RadioOptions.frequency(frequencyHz);
        RadioEnds ends = new RadioEnds(
                settings.profile(), feedback, feedback.route(FeedbackOptions.Route.NONE), page.threading(node));
        SendTap shown = page.watch().sender();
        if (shown != null && ends.route() != FeedbackOptions.Route.NONE) {
            page.subject().goodput("datagrams acknowledged", shown::acknowledgedBytes);
        }
        try (UdpFeedback udp = feedback.openUdp(RadioOptions.End.SENDER, ends.route());
                Radio device = ends.open(radio, RadioOptions.End.SENDER, carrierHz, hardware)) {
            page.subject().radio(device);
            DriveSettings driveSettings = drive.onRadio(asked, device, settings.profile(), carrierHz, this::warn);
            TransmitNode transmitter = new TransmitNode(settings, driveSettings, log);
            TransmitNode.Result sent = Progress.showing(
                    err(),
                    progress(source, log),
                    () -> ends.send(transmitter, source.datagrams(), device, udp, new Breaker()));
            Report report = acknowledged(source, sent, udp);
            NodeReports.addTransmitter(report, device, this::warn);
            NodeReports.addSent(report, sent, driveSettings, this::warn);
            if (sent.repliesHeard() != null) {
                NodeReports.addReceiver(report, device, this::warn);
                NodeReports.addOverruns(report, sent.repliesHeard(), this::warn);
            }
            return outcome(report, sent, source);
        }
    }

    private Outcome record(
            SenderOptions.Source source,
            LinkSettings settings,
            DriveSettings asked,
            FrameLog log,
            Outputs outputs,
            LiveOption.Page page)
            throws IOException {
        FeedbackOptions.Route route = feedback.routeOfStream(radio);
        ExclusiveOptions.refuseTyped(
                spec, RadioOptions.NAMES, "is for a real radio, and '" + radio + "' names a recording");
        Target target = datatype.target(RecordingOptions.inPlaceOfRadio(radio), Datatype.CF32);
        RecordingOutput recording = route == FeedbackOptions.Route.UDP
                ? new RecordingOutput(outputs, target, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()))
                : RecordingOutput.of(
                        outputs,
                        target,
                        settings.profile(),
                        RecordingOptions.optional(frequencyHz),
                        "The samples that a transmitter's converter would get");

        DriveSettings driveSettings = drive.tuned(
                        asked, Objects.requireNonNullElse(frequencyHz, Double.NaN), Map.of(), this::warn)
                .withConverter(recording.converter());
        TransmitNode transmitter = new TransmitNode(settings, driveSettings, log);
        try (UdpFeedback udp = feedback.openUdp(RadioOptions.End.SENDER, route);
                Radio stream = radio.equals("-")
                        ? Radios.open(
                                radio,
                                RadioSettings.piped(
                                        settings.profile().sampleRateHz(),
                                        new RadioSettings.Pipe(recording.writer, udp != null)))
                        : new WritingRadio(recording.writer)) {
            Threading threading = page.threading(node);
            TransmitNode.Result sent = Progress.showing(
                    err(),
                    progress(source, log),
                    () -> udp == null
                            ? transmitter.run(source.datagrams(), null, stream, threading, new Breaker())
                            : transmitter.runInBursts(source.datagrams(), udp, null, stream, threading, new Breaker()));
            recording.keep(this::warn);
            Report report = udp != null
                    ? acknowledged(source, sent, udp)
                    : start(
                            "Sent " + Units.count(source.datagrams().bytes(), "byte") + " to " + recording.target.name()
                                    + ".",
                            source,
                            sent,
                            recording.writer.samples());
            // A file takes samples whenever they come, so it cannot run dry.
            report.value("underruns", 0).value("clipped_samples", recording.writer.clipped());
            recording.describe(report);
            NodeReports.addSent(report, sent, driveSettings, this::warn);
            return outcome(report, sent, source);
        }
    }

    /** Starts the report of a link to another node. */
    private Report acknowledged(SenderOptions.Source source, TransmitNode.Result sent, @Nullable UdpFeedback udp) {
        boolean acknowledged =
                sent.finished() && feedback.route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.NONE;
        String bytes = Units.count(source.datagrams().bytes(), "byte");
        Report report = start(
                acknowledged
                        ? "Sent " + bytes + ", and the receiver has checked and stored them."
                        : sent.finished()
                                ? "Sent " + bytes
                                        + " one way, so whether they arrived is not known; --feedback air would tell."
                                : "Not acknowledged.",
                source,
                sent,
                sent.samples());
        report.value("acknowledged", acknowledged);
        NodeReports.addResumed(report, source.datagrams().resumedBytes());
        NodeReports.addGoodput(
                report,
                acknowledged
                        ? Math.max(
                                0,
                                source.datagrams().bytes() - source.datagrams().resumedBytes())
                        : 0,
                acknowledged ? sent.airTimeS() : Double.NaN);
        if (udp != null && udp.rejected() > 0) {
            warn(Units.count(udp.rejected(), "feedback datagram")
                    + " failed authentication; give both nodes the same --key-file");
        }
        return report;
    }

    private Outcome outcome(Report report, TransmitNode.Result sent, SenderOptions.Source source) {
        return new Outcome(
                report,
                sent.finished()
                        ? Optional.empty()
                        : Optional.of(RadioEnds.whyUnacknowledged(sent, source, feedback.timeoutS)));
    }

    private static Report start(String headline, SenderOptions.Source source, TransmitNode.Result sent, long samples) {
        return new Report(headline)
                .value("bytes", source.datagrams().bytes())
                .value("sha256", source.datagrams().sha256().orElse(null))
                .value("samples", samples)
                .line(
                        "sent",
                        Units.count(sent.frames(), "frame")
                                + (sent.probes() == 0 ? "" : " and " + Units.count(sent.probes(), "probe")) + " in "
                                + Units.count(samples, "sample"));
    }

    private static Supplier<String> progress(SenderOptions.Source source, FrameLog log) {
        return () -> log.lastMode().isEmpty()
                ? "starting, and calling the receiver"
                : source.progress(source.datagrams().bytes()) + "  " + log.lastMode();
    }
}
