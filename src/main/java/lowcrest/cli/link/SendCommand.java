package lowcrest.cli.link;

import static lowcrest.config.Setting.Trait.RADIO;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Map;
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
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioNames;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.Subject;
import lowcrest.lab.link.FrameLog;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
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
import picocli.CommandLine.Command;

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

    public SendCommand() {
        super(
                RadioOptions.NAME.help("hackrf[:SERIAL], soapy:driver=NAME[,key=value], or a recording to write. "
                        + RecordingOptions.OUTPUT_HELP),
                RadioOptions.FREQUENCY,
                SenderOptions.ALL,
                DriveOptions.ALL,
                FeedbackOptions.ALL,
                RecordingOptions.DATATYPE,
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                RunOptions.WAIT_STRATEGY,
                RunOptions.LIVE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profile();
        SenderOptions sender = new SenderOptions(values());
        DriveSettings driveSettings = drive().resolve(profile, this::warn);
        String radio = get(RadioOptions.NAME);
        boolean onRadio = RadioNames.isRadio(radio);
        FeedbackOptions.Route route = feedback().route(FeedbackOptions.Route.NONE);
        OptionalLong patienceMs = onRadio || route != FeedbackOptions.Route.NONE
                ? OptionalLong.of(0)
                : radio.equals("-") ? OptionalLong.of(PIPE_PATIENCE_MS) : OptionalLong.empty();
        try (SenderOptions.Source source =
                        sender.open(profile, outputs, patienceMs, route, new SecureRandom().nextLong());
                LivePage.Page page = LivePage.serve(this, subject(profile, onRadio, source), LivePage.Nodes.SENDER)) {
            LinkSettings settings = mode().link(profile, source.linkId());
            FrameLogFile log = FrameLogFile.open(profile, find(RunOptions.CSV), has(RunOptions.REPORT), outputs);

            mode().doubts(settings, route).forEach(this::warn);
            Outcome outcome = onRadio
                    ? transmit(source, settings, driveSettings, log.frames(), page)
                    : record(source, settings, driveSettings, log.frames(), outputs, page);
            log.finish(outcome.report());
            return outcome;
        }
    }

    private Subject subject(Profile profile, boolean onRadio, SenderOptions.Source source) {
        boolean answered = feedback().route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.NONE;
        return LivePage.subject(this, profile, onRadio ? Subject.Medium.RADIO : Subject.Medium.RECORDING)
                .fact("file", get(LinkOptions.SENT_FILE).toString())
                .fact("recording", onRadio ? "" : get(RadioOptions.NAME))
                .fact("amplifier", get(DriveOptions.PA))
                .fact("framed", () -> source.progress(source.datagrams().bytes()))
                .feedback(answered)
                .withoutGoodput("With no feedback, a sender does not know what arrives.");
    }

    private Outcome transmit(
            SenderOptions.Source source, LinkSettings settings, DriveSettings asked, FrameLog log, LivePage.Page page)
            throws IOException {
        values().refuseTyped(
                        "is for a recording, and '" + get(RadioOptions.NAME) + "' names a radio",
                        RecordingOptions.DATATYPE);
        double carrierHz = hardware().frequencyHz();
        RadioEnds ends = new RadioEnds(
                settings.profile(), feedback(), feedback().route(FeedbackOptions.Route.NONE), page.threading(this));
        SendTap shown = page.watch().sender();
        if (shown != null && ends.route() != FeedbackOptions.Route.NONE) {
            page.subject().goodput("datagrams acknowledged", shown::acknowledgedBytes);
        }
        try (UdpFeedback udp = feedback().openUdp(RadioOptions.End.SENDER, ends.route());
                Radio device = ends.open(get(RadioOptions.NAME), RadioOptions.End.SENDER, carrierHz, hardware())) {
            page.subject().radio(device);
            DriveSettings driveSettings = drive().onRadio(asked, device, settings.profile(), carrierHz, this::warn);
            TransmitNode transmitter = new TransmitNode(settings, driveSettings, log);
            TransmitNode.Result sent = Progress.showing(
                    err(),
                    progress(source, log),
                    () -> ends.send(transmitter, source.datagrams(), device, udp, new Breaker()));
            Report report = TransferReports.sent(source.datagrams(), sent, udp, this::warn);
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
            LivePage.Page page)
            throws IOException {
        String radio = get(RadioOptions.NAME);
        FeedbackOptions.Route route = feedback().routeOfStream(radio);
        values().refuseTyped("is for a real radio, and '" + radio + "' names a recording", RADIO);
        Target target = recordings().target(RecordingOptions.inPlaceOfRadio(radio), Datatype.CF32);
        RecordingOutput recording = route == FeedbackOptions.Route.UDP
                ? new RecordingOutput(outputs, target, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()))
                : RecordingOutput.of(
                        outputs,
                        target,
                        settings.profile(),
                        values().optionalDouble(RadioOptions.FREQUENCY),
                        "The samples that a transmitter's converter would get");

        DriveSettings driveSettings = drive().tuned(
                        asked, find(RadioOptions.FREQUENCY).orElse(Double.NaN), Map.of(), this::warn)
                .withConverter(recording.converter());
        TransmitNode transmitter = new TransmitNode(settings, driveSettings, log);
        try (UdpFeedback udp = feedback().openUdp(RadioOptions.End.SENDER, route);
                Radio stream = radio.equals("-")
                        ? Radios.open(
                                radio,
                                RadioSettings.piped(
                                        settings.profile().sampleRateHz(),
                                        new RadioSettings.Pipe(recording.writer, udp != null)))
                        : new WritingRadio(recording.writer)) {
            Threading threading = page.threading(this);
            TransmitNode.Result sent = Progress.showing(
                    err(),
                    progress(source, log),
                    () -> udp == null
                            ? transmitter.run(source.datagrams(), null, stream, threading, new Breaker())
                            : transmitter.runInBursts(source.datagrams(), udp, null, stream, threading, new Breaker()));
            recording.keep(this::warn);
            Report report = udp != null
                    ? TransferReports.sent(source.datagrams(), sent, udp, this::warn)
                    : TransferReports.written(
                            source.datagrams(), sent, recording.target.name().toString(), recording.writer.samples());
            // A file takes samples whenever they come, so it cannot run dry.
            report.value("underruns", 0).value("clipped_samples", recording.writer.clipped());
            recording.describe(report);
            NodeReports.addSent(report, sent, driveSettings, this::warn);
            return outcome(report, sent, source);
        }
    }

    private Outcome outcome(Report report, TransmitNode.Result sent, SenderOptions.Source source) {
        return new Outcome(
                report,
                sent.finished()
                        ? Optional.empty()
                        : Optional.of(TransferReports.whyUnacknowledged(
                                sent, source.datagrams(), feedback().timeoutS())));
    }

    private static Supplier<String> progress(SenderOptions.Source source, FrameLog log) {
        return () -> log.lastMode().isEmpty()
                ? "starting, and calling the receiver"
                : source.progress(source.datagrams().bytes()) + "  " + log.lastMode();
    }
}
