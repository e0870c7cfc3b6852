package lowcrest.cli.link;

import static lowcrest.config.Setting.Trait.RADIO;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LearningOptions;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.RadioNames;
import lowcrest.config.RadioOptions;
import lowcrest.config.RadioOptions.End;
import lowcrest.config.RecordingOptions;
import lowcrest.dashboard.Subject;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
import lowcrest.link.manners.Manners;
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
            "  lowcrest send photo.jpg --radio hackrf --frequency 915MHz --feedback air --pa learn",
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
                SentFile.SETTINGS,
                DriveOptions.OF_SENDER,
                FeedbackOptions.ALL,
                RecordingOptions.DATATYPE,
                LinkCommand.OF_NODE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profile();

        String radio = get(RadioOptions.NAME);
        boolean onRadio = RadioNames.isRadio(radio);
        Route route = feedback().route(Route.NONE);
        LearningOptions learning = new LearningOptions(this, profile, outputs);
        DriveSettings asked =
                drive().resolveSender(profile, route != Route.NONE || (onRadio && learning.observes()), this::warn);
        long patienceMs = onRadio || route != Route.NONE
                ? 0
                : radio.equals("-") ? PIPE_PATIENCE_MS : SentFile.ENDLESS_PATIENCE_MS;
        try (learning;
                SentFile source =
                        new SentFile(this, profile, outputs, patienceMs, route, new SecureRandom().nextLong());
                LivePage.Page page = LivePage.serve(this, subject(onRadio, route, source), LivePage.Nodes.SENDER)) {
            mode().doubts(source.link, route).forEach(this::warn);
            Outcome outcome = onRadio
                    ? transmit(source, route, asked, learning, page)
                    : record(source, asked, learning, outputs, page);
            learning.finish(outcome.report());
            source.log.finish(outcome.report());
            return outcome;
        }
    }

    private Subject subject(boolean onRadio, Route route, SentFile source) {
        return LivePage.subject(this, source.link.profile(), onRadio ? Subject.Medium.RADIO : Subject.Medium.RECORDING)
                .fact("file", get(LinkOptions.SENT_FILE).toString())
                .fact("recording", onRadio ? "" : get(RadioOptions.NAME))
                .fact("amplifier", get(DriveOptions.PA))
                .fact("framed", () -> source.amount(source.datagrams.bytes()))
                .feedback(route != Route.NONE)
                .withoutGoodput("With no feedback, a sender does not know what arrives.");
    }

    private Outcome transmit(
            SentFile source, Route route, DriveSettings asked, LearningOptions learning, LivePage.Page page)
            throws IOException {
        values().refuseTyped(
                        "is for a recording, and '" + get(RadioOptions.NAME) + "' names a radio",
                        RecordingOptions.DATATYPE);
        double carrierHz = hardware().frequencyHz();
        RadioEnds ends = new RadioEnds(source.link.profile(), feedback(), route, page.threading(this));
        SendTap shown = page.watch().sender();
        if (shown != null && route != Route.NONE) {
            page.subject().goodput("datagrams acknowledged", shown::acknowledgedBytes);
        }
        String name = get(RadioOptions.NAME);
        RadioSettings settings = learning.ofTransmitter(name, ends.settings(End.SENDER, carrierHz, hardware()));
        try (UdpFeedback udp = feedback().openUdp(End.SENDER, route);
                Radio device = Radios.open(name, settings)) {
            page.subject().radio(device);
            DriveSettings driveSettings = drive().onRadio(asked, device, source.link.profile(), carrierHz, this::warn);
            TransmitNode transmitter = new TransmitNode(source.link, driveSettings, source.log.frames());
            learning.follow(transmitter, name, device);
            TransmitNode.Result sent = showing(
                    () -> progress(source), () -> ends.send(transmitter, source.datagrams, device, udp, new Breaker()));
            Report report = TransferReports.sent(source.datagrams, sent, udp, this::warn);
            NodeReports.addTransmitter(report, device, this::warn);
            NodeReports.addSent(report, sent, driveSettings, this::warn);
            if (sent.repliesHeard() != null) {
                NodeReports.addReceiver(report, device, this::warn);
                NodeReports.addOverruns(report, sent.repliesHeard(), this::warn);
                NodeReports.addUnauthentic(report, sent.repliesHeard(), this::warn);
                MannerReport.addHeard(report, sent.repliesHeard());
            }
            return outcome(report, sent, source);
        }
    }

    private Outcome record(
            SentFile source, DriveSettings asked, LearningOptions learning, Outputs outputs, LivePage.Page page)
            throws IOException {
        String radio = get(RadioOptions.NAME);
        Route route = feedback().routeOfStream(radio);
        values().refuseTyped("is for a real radio, and '" + radio + "' names a recording", RADIO);
        Target target = recordings().target(RecordingOptions.inPlaceOfRadio(radio), Datatype.CF32);
        RecordingOutput recording = route == Route.UDP
                ? new RecordingOutput(outputs, target, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()))
                : RecordingOutput.of(
                        outputs,
                        target,
                        source.link.profile(),
                        values().optionalDouble(RadioOptions.FREQUENCY),
                        "The samples that a transmitter's converter would get");

        DriveSettings driveSettings = drive().tuned(
                        asked, find(RadioOptions.FREQUENCY).orElse(Double.NaN), Map.of(), this::warn)
                .withConverter(recording.converter());
        TransmitNode transmitter = new TransmitNode(source.link, driveSettings, source.log.frames());
        learning.follow(transmitter, find(RadioOptions.FREQUENCY).orElse(Double.NaN));
        // A pipe may end in a radio, so a configuration's manners count there too.
        transmitter.keep(
                radio.equals("-")
                        ? manners().ofLink(source.link.profile())
                        : new Manners(find(MannerOptions.CALLSIGN), Optional.empty(), Optional.empty()));
        RadioSettings.Pipe pipe = new RadioSettings.Pipe(recording.writer, route == Route.UDP);
        try (UdpFeedback udp = feedback().openUdp(End.SENDER, route);
                Radio stream = radio.equals("-")
                        ? Radios.open(
                                radio, RadioSettings.piped(source.link.profile().sampleRateHz(), pipe))
                        : new WritingRadio(recording.writer)) {
            Threading threading = page.threading(this);
            TransmitNode.Result sent = showing(
                    () -> progress(source),
                    () -> udp == null
                            ? transmitter.run(source.datagrams, null, stream, threading, new Breaker())
                            : transmitter.runInBursts(source.datagrams, udp, null, stream, threading, new Breaker()));
            recording.keep(this::warn);
            Report report = udp != null
                    ? TransferReports.sent(source.datagrams, sent, udp, this::warn)
                    : TransferReports.written(
                            source.datagrams, sent, recording.target.name().toString(), recording.writer.samples());
            // A file takes samples whenever they come, so it cannot run dry.
            report.value("underruns", 0).value("clipped_samples", recording.writer.clipped());
            recording.describe(report);
            NodeReports.addSent(report, sent, driveSettings, this::warn);
            return outcome(report, sent, source);
        }
    }

    private Outcome outcome(Report report, TransmitNode.Result sent, SentFile source) {
        if (sent.finished()) {
            return new Outcome(report);
        }
        return new Outcome(
                report, Optional.of(TransferReports.whyUnacknowledged(sent, source.datagrams, source.link.timeoutS())));
    }

    private static String progress(SentFile source) {
        return source.log.frames().lastMode().isEmpty()
                ? "starting, and calling the receiver"
                : source.progress(source.datagrams.bytes());
    }
}
