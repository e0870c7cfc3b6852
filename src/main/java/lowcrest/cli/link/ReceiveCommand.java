package lowcrest.cli.link;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingReport;
import lowcrest.cli.options.SavedChannel;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioNames;
import lowcrest.config.RadioOptions;
import lowcrest.config.RadioOptions.End;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.SampleSink;
import lowcrest.frame.read.FrameSpotter;
import lowcrest.io.Units;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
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
import lowcrest.station.learn.Learning;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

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

    private final SavedChannel channel = new SavedChannel();

    public ReceiveCommand() {
        super(
                RadioOptions.NAME.help(
                        "hackrf[:SERIAL], soapy:driver=NAME[,key=value], or a recording in any format, whose rate --radio-rate can give; - is standard input."),
                LinkOptions.RECEIVED_FILE,
                RadioOptions.FREQUENCY.help(
                        "The signal's carrier. A recording that states another centre is shifted to it."),
                LinkOptions.ANNOTATE,
                LinkOptions.LINK_ID.help(
                        "Hear only the sender that has this --link-id (default: the first that is heard)."),
                LinkOptions.SAVE_CHANNEL,
                DriveOptions.ALL,
                RecordingOptions.LAYOUT,
                FeedbackOptions.ALL,
                LinkCommand.OF_NODE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        values().optionalInt(LinkOptions.LINK_ID).ifPresent(LinkSettings::checkLinkId);
        if (feedback().route(Route.NONE) != Route.AIR) {
            values().refuseTyped(
                            "is for the replies of --feedback air; without that, receive sends nothing",
                            DriveOptions.ALL,
                            MannerOptions.ALL);
        }
        return RadioNames.isRadio(get(RadioOptions.NAME)) ? listen(outputs) : replay(outputs);
    }

    private Outcome listen(Outputs outputs) throws IOException {
        values().refuseTyped(
                        "is for a recording, and '" + get(RadioOptions.NAME) + "' names a radio",
                        LinkOptions.ANNOTATE,
                        RecordingOptions.LAYOUT);
        double carrierHz = hardware().frequencyHz();
        Profile profile = profile();
        Route route = feedback().route(Route.NONE);
        try (ReceivedFile file = new ReceivedFile(get(RunOptions.OUTPUT), /* resumable= */ true, outputs, this);
                LivePage.Page page = serve(LivePage.subject(this, profile, Subject.Medium.RADIO), file)) {
            RadioEnds ends = new RadioEnds(profile, feedback(), route, page.threading(this));
            DriveSettings asked = route == Route.AIR ? drive().resolve(profile, this::warn) : null;
            try (UdpFeedback udp = feedback().openUdp(End.RECEIVER, route);
                    Radio device = ends.open(get(RadioOptions.NAME), End.RECEIVER, carrierHz, hardware())) {
                page.subject().radio(device);
                Replies replies = asked == null ? null : replies(this, profile, asked, device);
                SampleSink tap = channel.start(values(), profile, outputs);
                ReceivingNode receiver =
                        ends.newReceiver(values().optionalInt(LinkOptions.LINK_ID), device, replies, new Breaker());
                ReceiveCounters heard = receiver.heard();
                Supplier<String> progress = () -> heard.samples() == 0
                        ? "starting"
                        : "listening: " + progress(heard, file)
                                + (heard.isEmpty() ? "" : ", SNR " + Units.db(heard.snrDb())) + ", "
                                + Units.count(heard.overruns(), "overrun");
                double airTimeS = file.receiving(progress, () -> {
                    ends.warmUpReceiver(replies);
                    return ends.receive(receiver, file.datagrams, replies, udp, tap);
                });
                Report report = conclude(file, heard);
                NodeReports.addGoodput(report, file.datagrams.goodBytes(), airTimeS);
                NodeReports.addReceiver(report, device, this::warn);
                NodeReports.addCorrection(report, heard, carrierHz);
                if (replies != null) {
                    NodeReports.addTransmitter(report, device, this::warn);
                    EmissionReport.addReplies(report, replies, this::warn);
                    MannerReport.add(report, receiver.manners(), this::warn);
                }
                return file.outcome(report, () -> TransferReports.whyUndelivered(heard, file.datagrams, ends));
            }
        }
    }

    private LivePage.Page serve(Subject subject, ReceivedFile file) throws IOException {
        subject.fact("file", get(RunOptions.OUTPUT).toString())
                .fact("delivered", () -> Units.si((double) file.datagrams.receivedBytes(), "B"))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
        return LivePage.serve(this, subject, LivePage.Nodes.RECEIVER);
    }

    /** Returns the replies that this radio sends over the air, driven for its own converter and the replies' carrier. */
    static Replies replies(Job job, Profile profile, DriveSettings asked, Radio radio) {
        double replyHz = job.feedback().replyHz(job.hardware().frequencyHz());
        return new Replies(
                profile,
                Learning.firstDrive(profile, job.drive().onRadio(asked, radio, profile, replyHz, job::warn)),
                job.feedback().key());
    }

    private Outcome replay(Outputs outputs) throws IOException {
        RadioSettings.Hardware given = hardware().hardware(End.RECEIVER, /* automaticUnlessSet= */ false);
        String name = get(RadioOptions.NAME);
        try (UdpFeedback udp = feedback().openUdp(End.RECEIVER, feedback().routeOfStream(name));
                Recording recording = (udp == null ? recordings() : recordings().orFormat(Datatype.CF32))
                        .openAsRadio(RecordingOptions.inPlaceOfRadio(name), given.rateHz(), outputs::openRecording)) {
            return replay(recording, offsetHz(recording, given.offsetHz()), udp, outputs);
        }
    }

    /** How far above the signal each capture's centre lies. */
    private ToDoubleFunction<Capture> offsetHz(Recording recording, double givenHz) {
        Double carrierHz = find(RadioOptions.FREQUENCY).orElse(null);
        if (carrierHz == null || givenHz != 0 || values().isTyped(RadioOptions.TUNING_OFFSET)) {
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
        Profile profile = ProfileOptions.resolve(values(), recording.metadata().profile());
        double rateHz = recording.metadata().sampleRateHz().orElse(profile.sampleRateHz());
        if (recording.sampleRate().isEmpty() && udp == null) {
            warn(recording.name() + " does not say its sample rate, so it is taken to be the profile's "
                    + Units.exactly(rateHz, "S/s") + "; if not, give --radio-rate");
        }
        ReplayRadio replay =
                new ReplayRadio(recording, rateHz, offsetHz, profile.sampleRateHz(), profile.bandwidthHz());
        FrameNotes notes = get(LinkOptions.ANNOTATE) ? new FrameNotes(recording, replay, profile, outputs) : null;
        try (ReceivedFile file = new ReceivedFile(get(RunOptions.OUTPUT), /* resumable= */ true, outputs, this);
                LivePage.Page page = serve(
                        LivePage.describe(LivePage.subject(this, profile, Subject.Medium.RECORDING), recording),
                        file)) {
            RadioEnds ends = new RadioEnds(profile, feedback(), Route.NONE, page.threading(this));
            ReceivingNode receiver =
                    ends.newReceiver(values().optionalInt(LinkOptions.LINK_ID), replay, null, new Breaker());
            SampleSink tap = channel.start(values(), profile, outputs);
            ReceiveCounters heard = receiver.heard();
            MirrorWatch mirror = new MirrorWatch(new FrameSpotter(profile), heard);
            replay.showMirrorImageTo(mirror);
            double total = (double) recording.samples().orElse(0) * profile.sampleRateHz() / rateHz;
            Supplier<String> progress =
                    () -> (total > 0 ? Math.round(100 * heard.samples() / total) + "%: " : "") + progress(heard, file);
            FeedbackSink wired = udp == null ? FeedbackSink.NONE : udp;
            file.receiving(progress, () -> {
                receiver.read(file.datagrams, wired, tap, notes == null ? frame -> {} : notes);
                return heard;
            });
            Report report = conclude(file, heard).value("tuning_offset_hz", replay.offsetHz(0));
            if (udp == null) {
                RecordingReport.describe(recording, report, this::warn);
            } else {
                recording.warnings().forEach(this::warn);
            }
            Optional.ofNullable(recording.metadata().other().get("core:description"))
                    .ifPresent(text -> report.line("description", text.toString()));
            if (replay.offsetHz(0) != 0) {
                report.line("signal", Units.exactly(-replay.offsetHz(0), "Hz") + " from the centre");
            }
            if (notes != null) {
                notes.keep(rateHz, report, this::warn);
            }
            return file.outcome(
                    report, () -> mirror.finding(get(RecordingOptions.SWAP_IQ)).orElseGet(() -> whyNot(heard, file)));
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
        if (heard.framesOk() == 0 && heard.framesUnauthentic() > 0) {
            return TransferReports.ONLY_UNAUTHENTIC;
        } else if (heard.isEmpty() && heard.framesForeign() > 0) {
            return TransferReports.ONLY_OTHERS;
        } else if (heard.isEmpty()) {
            return "not delivered: no frame in " + Units.count(heard.samples(), "sample")
                    + "; check that the profile is the sender's, and the recording's rate, format and centre";
        } else if (heard.framesUnknown() > 0) {
            return "not delivered: " + Units.count(heard.framesUnknown(), "frame")
                    + " used a mode that this version does not have; upgrade lowcrest";
        }
        return "not delivered: " + file.datagrams.shortfall()
                + "; the recording is cut short, or needs more SNR or a more robust mode";
    }
}
