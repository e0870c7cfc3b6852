package lowcrest.link;

import java.util.Objects;
import java.util.OptionalInt;
import lowcrest.frame.FrameHeader;
import lowcrest.link.arq.Callee;
import lowcrest.link.arq.ReceiveWindow;
import lowcrest.link.arq.SessionSink;
import lowcrest.link.auth.Gate;
import lowcrest.link.auth.Key;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The receiving half of a link: passes on each new datagram, and answers every frame whose header it could read. */
public final class LinkReceiver implements FrameSink {
    private static final int UNLOCKED = -1;

    private final double sampleRateHz;
    private final FeedbackSink feedback;
    private final ReceiveWindow window = new ReceiveWindow();
    private final @Nullable Callee callee;
    private final @Nullable Gate gate;
    private final Records.Reader unlessSeen;
    private final Feedback fedBack;
    private final ExcerptMessage excerpt = new ExcerptMessage();
    private final DynamicsMeter dynamics;
    private final byte[] message;

    private int linkId;

    /** What the last good frame asked for: null for each subcarrier's gain and noise. */
    private @Nullable CsiFormat format;

    /** A receiver for any link, where no other receiver can be heard. */
    public LinkReceiver(Profile profile, DatagramSink sink, FeedbackSink feedback) {
        this(profile, sink, feedback, OptionalInt.empty(), null, 0);
    }

    /**
     * A receiver on air that others may share.
     *
     * @param linkId the only link that it hears; if empty, the first whose payload it takes
     * @param key if given, only frames under it are taken. The sink must then be a {@link SessionSink}
     * @param seed names it to the sender of a {@link SessionSink}, so it must differ from node to node and from run to run
     */
    public LinkReceiver(
            Profile profile,
            DatagramSink sink,
            FeedbackSink feedback,
            OptionalInt linkId,
            @Nullable Key key,
            long seed) {
        linkId.ifPresent(LinkSettings::checkLinkId);
        this.feedback = feedback;
        this.linkId = linkId.orElse(UNLOCKED);
        sampleRateHz = profile.sampleRateHz();

        fedBack = new Feedback(profile.subcarriers());
        dynamics = new DynamicsMeter(profile);
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        boolean answers = !feedback.equals(FeedbackSink.NONE);
        callee = sink instanceof SessionSink called ? new Callee(profile, called, window, answers, seed) : null;
        gate = key == null ? null : new Gate(profile, key, /* oneWay= */ !answers);
        if (gate != null && answers) {
            Objects.requireNonNull(callee).drawName();
        }
        unlessSeen = (type, number, data, at, length) -> {
            if (type == Records.DATAGRAM && window.add(number)) {
                sink.accept(number, data, at, length);
            }
            return true;
        };
    }

    /** Keeps to one link, and pays no heed to replies, which may be its own. */
    @Override
    public boolean accept(ReceivedFrame frame, long nowSamples) {
        FrameHeader header = frame.header;
        if ((linkId != UNLOCKED && header.linkId != linkId) || header.turn == FrameHeader.Turn.REPLY) {
            return false;
        }
        Gate.Verdict verdict = gate == null ? Gate.Verdict.PEER : gate.judge(frame, nowSamples);
        boolean taken = switch (verdict) {
            case PEER -> read(frame, nowSamples);
            case STRANGER -> takeStranger(Objects.requireNonNull(gate), frame, nowSamples);
            case REFUSED -> false;
        };
        if (!taken) {
            return false;
        }
        if (frame.status != ReceivedFrame.Status.CUT_SHORT) {
            answer(frame, nowSamples);
            if (verdict == Gate.Verdict.PEER) {
                sendExcerpts(frame, nowSamples);
            }
        }
        return true;
    }

    /** Passes on a good payload's records, and returns false if they are another link's. */
    private boolean read(ReceivedFrame frame, long nowSamples) {
        FrameHeader header = frame.header;
        if (frame.status != ReceivedFrame.Status.GOOD || header.payloadBytes == 0) {
            return true;
        } else if (callee == null) {
            Records.read(frame.payload, header.payloadBytes, unlessSeen);
        } else if (!callee.read(frame, nowSamples)) {
            return false;
        }
        linkId = header.linkId;
        format = fedBack.formatAskedBy(header.waveformId, frame.parameters, header.parameterBytes);
        return true;
    }

    /** A call that answers this receiver's challenge starts a session. Any other frame under the key draws at most that challenge. */
    private boolean takeStranger(Gate guard, ReceivedFrame frame, long nowSamples) {
        Callee session = Objects.requireNonNull(callee);
        if (frame.header.payloadBytes == 0 || session.name() == 0 || !guard.wasSentTo(session.name())) {
            return guard.mayChallenge(frame.header.turn, nowSamples);
        } else if (!read(frame, nowSamples)) {
            return false;
        }
        guard.admit(session.name(), nowSamples);
        return true;
    }

    @Override
    public void passed(long nowSamples) {
        feedback.passed(nowSamples);
    }

    private void answer(ReceivedFrame frame, long nowSamples) {
        fedBack.linkId = frame.header.linkId;
        fedBack.sequence++;
        fedBack.frameNumber = frame.header.frameNumber;
        fedBack.ageMicros = Math.round(Math.max(0, nowSamples - frame.endSample) * 1e6 / sampleRateHz);
        dynamics.add(frame, fedBack.dynamics);
        fedBack.shortfalls.update(frame.header, frame.lack);
        window.describe(fedBack);
        if (callee != null) {
            callee.describe(fedBack);
        }
        feedback.send(nowSamples, message, fedBack.encode(frame.channel, format, message));
    }

    private void sendExcerpts(ReceivedFrame frame, long nowSamples) {
        for (int n = 0; frame.excerpts.present >> n != 0; n++) {
            if ((frame.excerpts.present >> n & 1) != 0) {
                excerpt.linkId = frame.header.linkId;
                excerpt.frameNumber = frame.header.frameNumber;
                excerpt.number = n;
                excerpt.bits = ExcerptMessage.bitsFor(frame.channel.meanGain() / frame.channel.meanNoise());
                int length = excerpt.encode(frame.excerpts.bins[n], message);
                ExcerptMessage.bind(message, length, gate != null && callee != null ? callee.name() : 0);
                feedback.send(nowSamples, message, length);
            }
        }
    }
}
