package lowcrest.cli.link;

import java.util.OptionalInt;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.RadioOptions;
import lowcrest.dsp.SampleSink;
import lowcrest.io.Units;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.mac.Replier;
import lowcrest.link.mac.Replies;
import lowcrest.radio.Radio;
import lowcrest.radio.Radios;
import lowcrest.station.ReceivingNode;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The two ends of a link on real radios, as {@code send}, {@code receive} and {@code link} run them. */
record RadioEnds(Profile profile, FeedbackOptions feedback, FeedbackOptions.Route route, Threading threading) {
    Radio open(String spec, RadioOptions.End end, double carrierHz, RadioOptions options) {
        return Radios.open(
                spec,
                feedback.radioSettings(
                        end, route, carrierHz, profile, options.hardware(end, /* automaticUnlessSet= */ true)));
    }

    /** Sends; {@code wired} is the way back unless that is the air or none. */
    TransmitNode.Result send(
            TransmitNode node, FileSender source, Radio radio, @Nullable FeedbackSource wired, Breaker breaker) {
        return node.runInBursts(
                source, wired, route == FeedbackOptions.Route.AIR ? feedback.air() : null, radio, threading, breaker);
    }

    ReceivingNode newReceiver(OptionalInt linkId, Radio radio, Breaker breaker) {
        return new ReceivingNode(profile, radio, linkId, feedback.timeoutS(), threading, breaker);
    }

    /** Receives, and returns the air time. Feedback goes over the air if there are {@code replies}, and otherwise to {@code wired}, if anywhere. */
    double receive(
            ReceivingNode receiver,
            ReceivedFile file,
            @Nullable Replies replies,
            @Nullable FeedbackSink wired,
            SampleSink tap) {
        return receiver.listen(
                file.datagrams,
                wired == null ? FeedbackSink.NONE : wired,
                replies == null ? null : new Replier.OverAir(feedback.air(), replies),
                tap);
    }

    static String whyUnacknowledged(TransmitNode.Result sent, SenderOptions.Source source, double timeoutS) {
        String waited = Units.si(timeoutS, "s");
        if (!sent.heardFeedback()) {
            return "no feedback came in " + waited
                    + "; start the receiver with the same --frequency, --profile and --feedback, or raise --tx-gain";
        } else if (source.datagrams().verdict().isEmpty()) {
            return "a receiver answered, but did not take the file in " + waited
                    + "; if it is busy with another, give each link its own --link-id; if not, raise --tx-gain or allow a more robust mode";
        }
        String resume = source.isStream() ? "" : ". Sending the file again goes on from what the receiver has kept";
        return switch (source.datagrams().verdict().get()) {
            case MISMATCH ->
                "the receiver found that the file's SHA-256 differs; it may have changed while being sent, so start both nodes again";
            case UNSTORABLE -> "the receiver could not store the file; make room on its disk" + resume;
            case INCOMPLETE, DELIVERED ->
                "nothing new was acknowledged in " + waited
                        + "; check that the receiver still runs, raise --tx-gain, or allow a more robust mode" + resume;
        };
    }

    String whyUndelivered(ReceiveCounters heard, ReceivedFile file) {
        if (heard.isEmpty() && heard.framesForeign() > 0) {
            return ReceivedFile.ONLY_OTHERS;
        } else if (heard.isEmpty()) {
            return "not delivered: no frame was heard; check that the sender runs with the same --frequency and --profile, and raise its --tx-gain";
        } else if (heard.framesOk() + heard.framesBad() == 0) {
            return "not delivered: the sender only called, and heard no answer; give both nodes the same --feedback";
        }
        if (file.datagrams.status() == FileReceiver.Status.MISMATCH) {
            return "not delivered: " + file.shortfall()
                    + "; it may have changed while being sent, so start both nodes again";
        }
        return "not delivered: " + file.shortfall()
                + (route == FeedbackOptions.Route.NONE
                        ? "; use --repeat on the sender, or feedback"
                        : "; the sender stopped or faded out");
    }
}
