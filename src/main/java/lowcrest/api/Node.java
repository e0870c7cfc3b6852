package lowcrest.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import lowcrest.amplifier.Converter;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.LinkOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.Values;
import lowcrest.dsp.SampleSink;
import lowcrest.fault.BadInput;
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
import lowcrest.report.JsonReport;
import lowcrest.report.Report;
import lowcrest.station.ReceivingNode;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.Waiting;
import lowcrest.transport.UdpFeedback;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.transport.file.PartialFile;

/**
 * One end of a link, on a radio of your own. The other end may be another node, or {@code lowcrest send} or {@code receive}. The setting
 * {@code feedback} chooses the way back: {@code none} (the default), {@code air} or {@code udp://HOST:PORT}.
 */
public final class Node {
    private final Values values;
    private final Transceiver own;
    private final RadioEnds ends;

    private Node(Values values, Transceiver own) throws IOException {
        this.values = values;
        this.own = own;
        FeedbackOptions feedback = new FeedbackOptions(values);
        ends = new RadioEnds(
                ProfileOptions.resolve(values), feedback, feedback.route(Route.NONE), Threading.of(Waiting.BLOCKING));
        if (ends.route() == Route.AIR && !own.isRealTime()) {
            throw new BadInput("taking turns on the air needs a real-time radio; use `feedback` udp://HOST:PORT");
        }
    }

    /** Returns a node with the mode, amplifier, profile and feedback of these settings. It does not touch the radio yet. */
    public static Node of(Settings settings, Transceiver radio) throws IOException {
        return new Node(settings.values(Settings.OF_NODE), Objects.requireNonNull(radio));
    }

    /** Returns the rate that the radio's samples must have. */
    public double sampleRateHz() {
        return ends.profile().sampleRateHz();
    }

    /** Sends a file, and returns when the link has finished or timed out. On a real-time radio it first warms up, for some seconds. */
    public NodeResult send(Path file) throws IOException {
        Set<String> messages = new LinkedHashSet<>();
        ModeOptions modes = new ModeOptions(values);
        DriveSettings drive = onOwnRadio(
                new DriveOptions(values).resolveSender(ends.profile(), ends.route() != Route.NONE, messages::add));
        try (FileChannel input = FileChannel.open(file);
                UdpFeedback udp = ends.feedback().openUdp(RadioOptions.End.SENDER, ends.route());
                Radio radio = new TransceiverRadio(own)) {
            FileSender source =
                    new FileSender(input, modes.pieceFrameBytes(ends.profile()), /* passes= */ 1, /* streamSalt= */ 0);
            LinkSettings link =
                    modes.link(ends.profile(), values.find(LinkOptions.LINK_ID).orElse(source.usualLinkId()));
            messages.addAll(modes.doubts(link, ends.route()));
            TransmitNode.Result sent =
                    ends.send(new TransmitNode(link, drive, frame -> {}), source, radio, udp, new Breaker());

            Report report = TransferReports.sent(source, sent, udp, messages::add);
            NodeReports.addSent(report, sent, drive, messages::add);
            if (!sent.finished()) {
                messages.add(TransferReports.whyUnacknowledged(sent, source, link.timeoutS()));
            }
            return new NodeResult(sent.finished(), JsonReport.render(report), List.copyOf(messages));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /**
     * Receives a file, which gets its name once its SHA-256 is checked. What arrives of an unfinished one is kept beside that name, and the
     * next call goes on from there. It transmits only with {@code feedback} set to {@code air}.
     *
     * @throws java.nio.file.FileAlreadyExistsException if the name is taken
     */
    public NodeResult receive(Path file) throws IOException {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(file.toString());
        }
        Set<String> messages = new LinkedHashSet<>();
        Replies replies = ends.route() == Route.AIR
                ? new Replies(
                        ends.profile(),
                        onOwnRadio(new DriveOptions(values).resolve(ends.profile(), messages::add)),
                        ends.feedback().key())
                : null;
        try (PartialFile partial = new PartialFile(file.toAbsolutePath(), /* replaces= */ false);
                UdpFeedback udp = ends.feedback().openUdp(RadioOptions.End.RECEIVER, ends.route());
                Radio radio = new TransceiverRadio(own)) {
            FileReceiver store = partial.receiver();
            ReceivingNode node =
                    ends.newReceiver(values.optionalInt(LinkOptions.LINK_ID), radio, replies, new Breaker());
            if (own.isRealTime()) {
                ends.warmUpReceiver(replies);
                ends.receive(node, store, replies, udp, SampleSink.NONE);
            } else {
                node.read(store, udp == null ? FeedbackSink.NONE : udp, SampleSink.NONE, frame -> {});
            }
            store.flush();

            Report report = TransferReports.received(store, file.toString(), /* streamed= */ false);
            report.value(
                    "partial_file", partial.keptBytes() > 0 ? partial.path().toString() : null);
            NodeReports.addHeard(report, node.heard(), messages::add);
            if (replies != null) {
                EmissionReport.addReplies(report, replies, messages::add);
                MannerReport.add(report, node.manners(), messages::add);
            }
            if (!store.isDelivered()) {
                messages.add(TransferReports.whyUndelivered(node.heard(), store, ends));
            }
            return new NodeResult(store.isDelivered(), JsonReport.render(report), List.copyOf(messages));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private DriveSettings onOwnRadio(DriveSettings drive) {
        Converter converter = Converter.ofBits(own.transmitBits());
        return own.isRealTime() ? drive.forRadio(converter) : drive.withConverter(converter);
    }
}
