package lowcrest.cli.link;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.FeedbackOptions;
import lowcrest.cli.options.LayoutOptions;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.NodeOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.SavedChannel;
import lowcrest.cli.results.EmissionReport;
import lowcrest.cli.results.NodeReports;
import lowcrest.config.RadioNames;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.SampleSink;
import lowcrest.io.Units;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkSettings;
import lowcrest.link.mac.Replies;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.stream.ReplayRadio;
import lowcrest.recording.Capture;
import lowcrest.recording.Datatype;
import lowcrest.recording.Recording;
import lowcrest.report.Report;
import lowcrest.station.ReceivingNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest receive}. */
@Command(
        name = "receive",
        description =
                "Run the receiving node, on a radio or a recording. It is told the profile, and finds everything else in the samples. It transmits only with --feedback air, and --pa and --aclr are for those replies.",
        footer = {
            "",
            "Examples:",
            "  lowcrest receive --radio hackrf --frequency 915MHz --feedback air -o photo.jpg",
            "  lowcrest receive --radio soapy:driver=rtlsdr --profile rtl-sdr --frequency 915MHz -o - | tar x",
            "  lowcrest receive --radio burst -o notes.txt",
            "  lowcrest receive --radio wideband --frequency 917MHz -o notes.txt --annotate",
            "  lowcrest receive --radio capture.cs8 --radio-rate 10M -o notes.txt --json"
        })
public final class ReceiveCommand extends Job {
    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "RADIO",
            description =
                    "hackrf[:SERIAL], soapy:driver=NAME[,key=value], or a recording in any format, whose rate --radio-rate can give; - is standard input.")
    String radio;

    @Option(
            names = {"-o", "--output"},
            order = 2,
            required = true,
            paramLabel = "OUT",
            description = "Where the received file goes, once its SHA-256 is checked; - streams to standard output.")
    Path output;

    @Option(
            names = "--frequency",
            order = 3,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The signal's carrier. A recording that states another centre is shifted to it.")
    @Nullable
    Double frequencyHz;

    @Option(
            names = "--annotate",
            order = 4,
            description =
                    "Add each frame's mode, SNR and CRC to the recording's SigMF metadata, for inspectrum. A raw file gets metadata beside it.")
    boolean annotate;

    @Option(
            names = "--link-id",
            order = 5,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Hear only the sender that has this --link-id (default: the first that is heard).")
    @Nullable
    Integer linkId;

    @Mixin
    SavedChannel channel = new SavedChannel();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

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
        onlyLink().ifPresent(LinkSettings::checkLinkId);
        if (feedback.route(FeedbackOptions.Route.NONE) != FeedbackOptions.Route.AIR) {
            ExclusiveOptions.refuseTyped(
                    spec,
                    DriveOptions.NAMES,
                    "is for the replies of --feedback air; without that, receive sends nothing");
        }
        return RadioNames.isRadio(radio) ? listen(outputs) : replay(outputs);
    }

    private OptionalInt onlyLink() {
        return linkId == null ? OptionalInt.empty() : OptionalInt.of(linkId);
    }

    private Outcome listen(Outputs outputs) throws IOException {
        ExclusiveOptions.refuseTyped(
                spec,
                List.of("--annotate", "--format", "--swap-iq", "--select"),
                "is for a recording, and '" + radio + "' names a radio");
        double carrierHz = RadioOptions.frequency(frequencyHz);
        Profile profile = profileOptions.resolve();
        Subject subject = LiveOption.subject(this, profile, Subject.Medium.RADIO);
        try (ReceivedFile file = new ReceivedFile(output, /* resumable= */ true, outputs, this);
                LiveOption.Page page = serve(subject, file)) {
            RadioEnds ends =
                    new RadioEnds(profile, feedback, feedback.route(FeedbackOptions.Route.NONE), page.threading(node));
            return listen(ends, carrierHz, file, subject, outputs);
        }
    }

    private LiveOption.Page serve(Subject subject, ReceivedFile file) throws IOException {
        subject.fact("file", output.toString())
                .fact("delivered", () -> Units.si((double) file.datagrams.receivedBytes(), "B"))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
        return livePage.serve(this, subject, LiveOption.Nodes.RECEIVER);
    }

    private Outcome listen(RadioEnds ends, double carrierHz, ReceivedFile file, Subject shown, Outputs outputs)
            throws IOException {
        DriveSettings asked =
                ends.route() == FeedbackOptions.Route.AIR ? drive.resolve(ends.profile(), this::warn) : null;
        try (UdpFeedback udp = feedback.openUdp(RadioOptions.End.RECEIVER, ends.route());
                Radio device = ends.open(radio, RadioOptions.End.RECEIVER, carrierHz, hardware)) {
            shown.radio(device);
            Replies replies = asked == null
                    ? null
                    : new Replies(
                            ends.profile(),
                            drive.onRadio(asked, device, ends.profile(), feedback.replyHz(carrierHz), this::warn));
            SampleSink tap = channel.start(ends.profile(), outputs);
            ReceivingNode receiver = ends.newReceiver(onlyLink(), device, new Breaker());
            ReceiveCounters heard = receiver.heard();
            Supplier<String> progress = () -> heard.samples() == 0
                    ? "starting"
                    : "listening: " + progress(heard, file)
                            + (heard.isEmpty() ? "" : ", SNR " + Units.db(heard.snrDb())) + ", "
                            + Units.count(heard.overruns(), "overrun");
            double airTimeS = Progress.showing(err(), progress, () -> {
                if (replies == null) {
                    WarmUp.receiver(ends.profile());
                } else {
                    WarmUp.bothEnds(ends.profile(), replies.drive());
                }
                return file.receiving(() -> ends.receive(receiver, file, replies, udp, tap));
            });
            Report report = conclude(file, heard);
            NodeReports.addGoodput(report, file.goodBytes(), airTimeS);
            NodeReports.addReceiver(report, device, this::warn);
            if (replies != null) {
                NodeReports.addTransmitter(report, device, this::warn);
                EmissionReport.addReplies(report, replies, this::warn);
            }
            return file.outcome(report, () -> ends.whyUndelivered(heard, file));
        }
    }

    private Outcome replay(Outputs outputs) throws IOException {

        RadioSettings.Hardware given = hardware.hardware(RadioOptions.End.RECEIVER, /* automaticUnlessSet= */ false);
        try (UdpFeedback udp = feedback.openUdp(RadioOptions.End.RECEIVER, feedback.routeOfStream(radio));
                Recording recording = layout.openAsRadio(
                        RecordingOptions.inPlaceOfRadio(radio),
                        given.rateHz(),
                        udp == null ? "" : Datatype.CF32.label(),
                        outputs)) {
            return replay(recording, offsetHz(recording, given.offsetHz()), udp, outputs);
        }
    }

    /** How far above the signal each capture's centre lies. */
    private ToDoubleFunction<Capture> offsetHz(Recording recording, double givenHz) {
        Double carrierHz = frequencyHz;
        if (carrierHz == null || givenHz != 0 || ExclusiveOptions.typed(spec, "--tuning-offset")) {
            return capture -> givenHz;
        } else if (recording.frequency().isEmpty()) {
            warn(
                    recording.name()
                            + " does not say its centre frequency, so the signal is sought there; if it is elsewhere, give --tuning-offset");
        }
        return capture -> capture.frequencyHz().orElse(carrierHz) - carrierHz;
    }

    private Outcome replay(
            Recording recording, ToDoubleFunction<Capture> offsetHz, @Nullable UdpFeedback udp, Outputs outputs)
            throws IOException {
        Profile profile = profileOptions.resolve(recording.metadata().profile());
        double rateHz = recording.metadata().sampleRateHz().orElse(profile.sampleRateHz());
        if (recording.sampleRate().isEmpty() && udp == null) {
            warn(recording.name() + " does not say its sample rate, so it is taken to be the profile's "
                    + RecordingOptions.exactly(rateHz, "S/s") + "; if not, give --radio-rate");
        }
        ReplayRadio replay =
                new ReplayRadio(recording, rateHz, offsetHz, profile.sampleRateHz(), profile.bandwidthHz());
        FrameNotes notes = annotate ? new FrameNotes(recording, replay, profile, outputs) : null;
        try (ReceivedFile file = new ReceivedFile(output, /* resumable= */ true, outputs, this);
                LiveOption.Page page = serve(
                        LiveOption.describe(LiveOption.subject(this, profile, Subject.Medium.RECORDING), recording),
                        file)) {
            ReceivingNode receiver = new ReceivingNode(
                    profile, replay, onlyLink(), feedback.timeoutS, page.threading(node), new Breaker());
            SampleSink tap = channel.start(profile, outputs);
            ReceiveCounters heard = receiver.heard();
            MirrorWatch mirror = new MirrorWatch(profile, heard);
            replay.showMirrorImageTo(mirror);
            double total = (double) recording.samples().orElse(0) * profile.sampleRateHz() / rateHz;
            Progress.showing(
                    err(),
                    () -> (total > 0 ? Math.round(100 * heard.samples() / total) + "%: " : "") + progress(heard, file),
                    () -> file.receiving(() -> {
                        receiver.read(
                                file.datagrams,
                                udp == null ? FeedbackSink.NONE : udp,
                                tap,
                                notes == null ? frame -> {} : notes);
                        return heard;
                    }));
            Report report = conclude(file, heard).value("tuning_offset_hz", replay.offsetHz(0));
            if (udp == null) {
                RecordingOptions.describe(recording, report, this::warn);
            } else {
                recording.warnings().forEach(this::warn);
            }
            Optional.ofNullable(recording.metadata().other().get("core:description"))
                    .ifPresent(text -> report.line("description", text.toString()));
            if (replay.offsetHz(0) != 0) {
                report.line("signal", RecordingOptions.exactly(-replay.offsetHz(0), "Hz") + " from the centre");
            }
            if (notes != null) {
                notes.keep(rateHz, report, this::warn);
            }
            return file.outcome(report, () -> mirror.finding(layout.swapIq).orElseGet(() -> whyNot(heard, file)));
        }
    }

    private Report conclude(ReceivedFile file, ReceiveCounters heard) {
        Report report = file.conclude();
        report.line(
                "heard",
                Units.count(heard.framesOk(), "good frame") + " and " + heard.framesBad() + " bad in "
                        + Units.count(heard.samples(), "sample"));
        NodeReports.addHeard(report, heard, this::warn);
        channel.keep(report, this::warn);
        return report;
    }

    private static String progress(ReceiveCounters heard, ReceivedFile file) {
        return Units.count(heard.framesOk(), "frame") + ", " + Units.si((double) file.datagrams.receivedBytes(), "B");
    }

    private static String whyNot(ReceiveCounters heard, ReceivedFile file) {
        if (heard.isEmpty() && heard.framesForeign() > 0) {
            return ReceivedFile.ONLY_OTHERS;
        } else if (heard.isEmpty()) {
            return "not delivered: no frame in " + Units.count(heard.samples(), "sample")
                    + "; check that the profile is the sender's, and the recording's rate, format and centre";
        } else if (heard.framesUnknown() > 0) {
            return "not delivered: " + Units.count(heard.framesUnknown(), "frame")
                    + " used a mode that this version does not have; upgrade lowcrest";
        }
        return "not delivered: " + file.shortfall()
                + "; the recording is cut short, or needs more SNR or a more robust mode";
    }
}
