package lowcrest.cli.link;

import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.RadioOptions;
import lowcrest.dashboard.Subject;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
import lowcrest.link.FeedbackSink;
import lowcrest.link.mac.Replies;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.report.Report;
import lowcrest.station.ReceivingNode;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.transport.UdpFeedback;
import org.jspecify.annotations.Nullable;

/** {@code link} on real radios: the receiver on a thread of its own, and the sender on the caller's. */
final class RadioLink {
    /** For the last frames to pass through the receiving radio's buffers. */
    private static final long TAIL_MS = 1000;

    private final LinkRun run;
    private final RadioEnds ends;
    private final Subject shown;
    private final RadioOptions hardware;
    private final double carrierHz;
    /** The drive's settings for a radio that sends on this carrier. */
    private final BiFunction<Radio, Double, DriveSettings> driveOn;

    private final Breaker breaker = new Breaker();
    private volatile double airTimeS = Double.NaN;

    RadioLink(
            LinkRun run,
            RadioEnds ends,
            Subject shown,
            RadioOptions hardware,
            double carrierHz,
            BiFunction<Radio, Double, DriveSettings> driveOn) {
        this.driveOn = driveOn;
        this.run = run;
        this.ends = ends;
        this.shown = shown;
        this.hardware = hardware;
        this.carrierHz = carrierHz;
    }

    Job.Outcome run(String transmitSpec, String receiveSpec, @Nullable RecordingOutput recording) throws IOException {
        try (RadioPair radios = RadioPair.open(transmitSpec, receiveSpec, this::settings)) {
            RadioEnds own = ends;
            if (radios.isOneRadio() && ends.route() == FeedbackOptions.Route.AIR) {
                run.job()
                        .warn("one radio is both ends and its transmitter is taken, so feedback passes through memory");
                own = new RadioEnds(ends.profile(), ends.feedback(), FeedbackOptions.Route.DIRECT, ends.threading());
            }
            return transfer(own, radios.transmitter(), radios.receiver(), recording);
        }
    }

    private RadioSettings settings(RadioPair.Role role) {
        RadioOptions.End end = role == RadioPair.Role.RECEIVER ? RadioOptions.End.RECEIVER : RadioOptions.End.SENDER;
        RadioSettings.Hardware own = hardware.hardware(end, /* automaticUnlessSet= */ true);
        return role == RadioPair.Role.BOTH
                ? role.settings(ends.profile().sampleRateHz(), ends.profile().bandwidthHz(), carrierHz, own)
                : ends.feedback().radioSettings(end, ends.route(), carrierHz, ends.profile(), own);
    }

    private Job.Outcome transfer(
            RadioEnds link, Radio transmitRadio, Radio receiveRadio, @Nullable RecordingOutput recording)
            throws IOException {
        shown.radio(transmitRadio).radio(receiveRadio);
        DriveSettings drive = driveOn.apply(transmitRadio, carrierHz);
        TransmitNode node = new TransmitNode(run.settings(), drive, run.log().frames());
        // The two radios share every setting, so the one that replies is taken to have the same amplifier.
        Replies replies = link.route() == FeedbackOptions.Route.AIR
                ? new Replies(
                        link.profile(),
                        driveOn.apply(receiveRadio, link.feedback().replyHz(carrierHz)))
                : null;
        FeedbackQueue direct = link.route() == FeedbackOptions.Route.DIRECT ? new FeedbackQueue(link.profile()) : null;
        ReceivingNode receiver = link.newReceiver(OptionalInt.of(run.settings().linkId()), receiveRadio, breaker);
        try (UdpFeedback udpIn = link.feedback().openUdp(RadioOptions.End.SENDER, link.route());
                UdpFeedback udpOut = link.feedback().openUdp(RadioOptions.End.RECEIVER, link.route())) {
            Thread listening = new Thread(
                    () -> listen(link, receiver, replies, direct == null ? udpOut : direct, recording),
                    "lowcrest-listen");
            Supplier<TransmitNode.Result> both = () -> {
                node.warmUp(link.route() != FeedbackOptions.Route.NONE, /* listens= */ true);
                listening.start();
                try {
                    return link.send(
                            node, run.source().datagrams(), transmitRadio, direct == null ? udpIn : direct, breaker);
                } finally {
                    finish(listening, receiver);
                }
            };
            TransmitNode.Result sent = Progress.showing(
                    run.job().err(), run::progress, () -> run.file().receiving(both));
            breaker.check();

            Report report = run.file().conclude();
            TransferReports.addBothEnds(
                    report, run.file().datagrams, sent, drive, receiver.heard(), airTimeS, run.job()::warn);
            run.finish(report, recording);
            if (replies != null) {
                EmissionReport.addReplies(report, replies, run.job()::warn);
            }
            NodeReports.addTransmitter(report, transmitRadio, run.job()::warn);
            NodeReports.addReceiver(report, receiveRadio, run.job()::warn);
            return run.file()
                    .outcome(
                            report,
                            () -> TransferReports.whyUndelivered(receiver.heard(), run.file().datagrams, link.route()));
        }
    }

    private void listen(
            RadioEnds link,
            ReceivingNode receiver,
            @Nullable Replies replies,
            @Nullable FeedbackSink wired,
            @Nullable RecordingOutput recording) {
        try {
            airTimeS = link.receive(receiver, run.file().datagrams, replies, wired, LinkRun.tap(recording));
        } catch (RuntimeException | Error e) {
            breaker.trip(e);
        }
    }

    private static void finish(Thread listening, ReceivingNode receiver) {
        try {
            listening.join(TAIL_MS);
            receiver.stop();
            listening.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
