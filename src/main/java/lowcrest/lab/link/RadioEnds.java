package lowcrest.lab.link;

import java.util.OptionalInt;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.RadioOptions;
import lowcrest.dsp.SampleSink;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.mac.Replier;
import lowcrest.link.mac.Replies;
import lowcrest.link.manners.Manners;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.station.ReceivingNode;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.station.warmup.WarmUp;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The two ends of a link on real radios, as the commands and the library run them. */
public record RadioEnds(Profile profile, FeedbackOptions feedback, FeedbackOptions.Route route, Threading threading) {
    public Radio open(String spec, RadioOptions.End end, double carrierHz, RadioOptions options) {
        return Radios.open(spec, settings(end, carrierHz, options));
    }

    /** What one end asks of its radio. */
    public RadioSettings settings(RadioOptions.End end, double carrierHz, RadioOptions options) {
        return feedback.radioSettings(
                end, route, carrierHz, profile, options.hardware(end, /* automaticUnlessSet= */ true));
    }

    /** Those of each end that transmits. */
    public Manners manners() {
        return new MannerOptions(feedback.values()).ofLink(profile);
    }

    /** Sends; {@code wired} is the way back unless that is the air or none. */
    public TransmitNode.Result send(
            TransmitNode node, FileSender source, Radio radio, @Nullable FeedbackSource wired, Breaker breaker) {
        node.keep(manners());
        return node.runInBursts(
                source, wired, route == FeedbackOptions.Route.AIR ? feedback.air() : null, radio, threading, breaker);
    }

    /** Returns a receiver, which sends these replies over the air if there are any. */
    public ReceivingNode newReceiver(OptionalInt linkId, Radio radio, @Nullable Replies replies, Breaker breaker) {
        ReceivingNode node = new ReceivingNode(
                profile, radio, linkId, feedback.key(), feedback.timeoutS(profile), threading, breaker);
        if (replies != null) {
            node.keep(manners(), replies.drive());
        }
        return node;
    }

    /** Receives, and returns the air time. Feedback goes over the air if there are {@code replies}, and otherwise to {@code wired}, if anywhere. */
    public double receive(
            ReceivingNode receiver,
            FileReceiver file,
            @Nullable Replies replies,
            @Nullable FeedbackSink wired,
            SampleSink tap) {
        return receiver.listen(
                file,
                wired == null ? FeedbackSink.NONE : wired,
                replies == null ? null : new Replier.OverAir(feedback.air(), replies),
                tap);
    }

    /** Has a receiver's chains compiled, with the transmit chain if there are {@code replies}. That takes seconds. */
    public void warmUpReceiver(@Nullable Replies replies) {
        if (replies == null) {
            WarmUp.receiver(profile);
        } else {
            WarmUp.bothEnds(profile, replies.drive());
        }
    }
}
