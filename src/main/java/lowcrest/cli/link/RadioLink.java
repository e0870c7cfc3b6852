package lowcrest.cli.link;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import lowcrest.cli.job.Job;
import lowcrest.cli.options.LearningOptions;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.RadioOptions;
import lowcrest.config.RadioOptions.End;
import lowcrest.dsp.SampleSink;
import lowcrest.lab.link.EmissionReport;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.link.RadioEnds;
import lowcrest.lab.link.TransferReports;
import lowcrest.link.mac.Replies;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.report.Report;
import lowcrest.station.ReceivingNode;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** {@code link} on real radios: the receiver on a thread of its own, and the sender on the caller's. */
record RadioLink(
        Job job,
        SentFile source,
        ReceivedFile file,
        LearningOptions learning,
        LivePage.Page page,
        double carrierHz,
        @Nullable RecordingOutput recording) {
    /** The time left for the last frames to pass through the receiving radio's buffers. */
    private static final long TAIL_MS = 1000;

    /** Opens the radios and runs the transfer, with feedback by this route if the radios allow it. */
    Job.Outcome run(Route route, DriveSettings asked) throws IOException {
        learning.refuseObserver(job.get(RadioOptions.RX_RADIO), "be the far node");
        if (RadioPair.nameOneRadio(job.get(RadioOptions.TX_RADIO), job.get(RadioOptions.RX_RADIO))) {
            job.manners().refuseListening("the one radio's receiver is the far node");
        }
        try (RadioPair radios = RadioPair.open(
                job.get(RadioOptions.TX_RADIO), job.get(RadioOptions.RX_RADIO), role -> settings(role, route))) {
            if (radios.isOneRadio() && route == Route.AIR) {
                job.warn("one radio is both ends and its transmitter is taken, so feedback passes through memory");
                return transfer(radios, Route.DIRECT, asked);
            }
            return transfer(radios, route, asked);
        }
    }

    private RadioSettings settings(RadioPair.Role role, Route route) {
        Profile profile = source.link.profile();
        End end = role == RadioPair.Role.RECEIVER ? End.RECEIVER : End.SENDER;
        RadioSettings.Hardware own = job.hardware().hardware(end, /* automaticUnlessSet= */ true);
        RadioSettings usual = role == RadioPair.Role.BOTH
                ? role.settings(profile.sampleRateHz(), profile.bandwidthHz(), carrierHz, own)
                : job.feedback().radioSettings(end, route, carrierHz, profile, own);
        return end == End.SENDER ? learning.ofTransmitter(job.get(RadioOptions.TX_RADIO), usual) : usual;
    }

    private Job.Outcome transfer(RadioPair radios, Route route, DriveSettings asked) throws IOException {
        Profile profile = source.link.profile();
        RadioEnds ends = new RadioEnds(profile, job.feedback(), route, page.threading(job));
        page.subject().radio(radios.transmitter()).radio(radios.receiver());
        DriveSettings drive = job.drive().onRadio(asked, radios.transmitter(), profile, carrierHz, job::warn);
        TransmitNode node = new TransmitNode(source.link, drive, source.log.frames());
        learning.follow(node, job.get(RadioOptions.TX_RADIO), radios.transmitter());
        // The two radios share every setting, so the one that replies is taken to have the same amplifier.
        Replies replies = route == Route.AIR ? ReceiveCommand.replies(job, profile, asked, radios.receiver()) : null;
        FeedbackQueue direct = route == Route.DIRECT ? new FeedbackQueue(profile) : null;
        Breaker breaker = new Breaker();
        ReceivingNode receiver =
                ends.newReceiver(OptionalInt.of(source.link.linkId()), radios.receiver(), replies, breaker);
        SampleSink tap = recording == null ? SampleSink.NONE : recording.writer;
        try (UdpFeedback udpIn = job.feedback().openUdp(End.SENDER, route);
                UdpFeedback udpOut = job.feedback().openUdp(End.RECEIVER, route)) {
            CompletableFuture<Double> airTimeS = new CompletableFuture<>();
            Thread listening = breaker.newThread(
                    "lowcrest-listen",
                    () -> airTimeS.complete(
                            ends.receive(receiver, file.datagrams, replies, direct == null ? udpOut : direct, tap)));
            TransmitNode.Result sent = file.receiving(() -> source.progress(file.datagrams.receivedBytes()), () -> {
                node.warmUp(route != Route.NONE, /* listens= */ true);
                listening.start();
                try {
                    return ends.send(
                            node, source.datagrams, radios.transmitter(), direct == null ? udpIn : direct, breaker);
                } finally {
                    finish(listening, receiver);
                }
            });
            breaker.check();

            Report report = file.conclude();
            TransferReports.addBothEnds(
                    report,
                    file.datagrams,
                    sent,
                    drive,
                    Optional.empty(),
                    receiver.heard(),
                    airTimeS.getNow(Double.NaN),
                    job::warn);
            source.log.finish(report);
            learning.finish(report);
            if (recording != null) {
                recording.keep(job::warn);
            }
            if (replies != null) {
                EmissionReport.addReplies(report, replies, job::warn);
                MannerReport.addReplies(report, receiver.manners(), job::warn);
            }
            NodeReports.addCorrection(report, receiver.heard(), carrierHz);
            NodeReports.addTransmitter(report, radios.transmitter(), job::warn);
            NodeReports.addReceiver(report, radios.receiver(), job::warn);
            return file.outcome(report, () -> TransferReports.whyUndelivered(receiver.heard(), file.datagrams, ends));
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
