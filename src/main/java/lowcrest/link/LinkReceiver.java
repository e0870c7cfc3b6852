package lowcrest.link;

import lowcrest.frame.FrameHeader;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.awpm.PacketPlanner;
import lowcrest.waveform.awpm.PacketTree;
import lowcrest.waveform.awpm.TreePruner;
import org.jspecify.annotations.Nullable;

/** The receiving half of a link: passes on each new datagram, and answers every frame whose header it could read. */
public final class LinkReceiver implements FrameSink {
    private static final int UNLOCKED = -1;

    private final double sampleRateHz;
    private final FeedbackSink feedback;
    private final ReceiveWindow window = new ReceiveWindow();
    private final DatagramSink unlessSeen;
    private final Feedback report;
    private final byte[] message;
    private final PacketTree tree;
    private int linkId = UNLOCKED;

    /** What the last good frame asked for: null for the channel itself. */
    private @Nullable TreePruner pruner;

    public LinkReceiver(Profile profile, DatagramSink sink, FeedbackSink feedback) {
        this(profile, sink, feedback, /* gapless= */ false);
    }

    /** For a sink that cannot pass over a gap. A datagram that no answered sender would make is neither taken nor acknowledged. */
    static LinkReceiver gapless(Profile profile, DatagramSink sink, FeedbackSink feedback) {
        return new LinkReceiver(profile, sink, feedback, /* gapless= */ true);
    }

    private LinkReceiver(Profile profile, DatagramSink sink, FeedbackSink feedback, boolean gapless) {
        this.feedback = feedback;
        sampleRateHz = profile.sampleRateHz();
        tree = new PacketTree(profile.subcarriers());
        report = new Feedback(profile.subcarriers());
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        unlessSeen = (number, data, at, length) -> {
            boolean stray = window.isBeyond(number) || length > DatagramSource.MAX_BYTES;
            if (!(gapless && stray) && window.add(number)) {
                sink.accept(number, data, at, length);
            }
        };
    }

    /** Keeps to the first link whose payload was good, and pays no heed to replies, which may be its own. */
    @Override
    public boolean accept(ReceivedFrame frame, long nowSamples) {
        FrameHeader header = frame.header;
        if ((linkId != UNLOCKED && header.linkId != linkId) || header.turn == FrameHeader.Turn.REPLY) {
            return false;
        }
        if (frame.status == ReceivedFrame.Status.GOOD && header.payloadBytes > 0) {
            linkId = header.linkId;
            pruner = header.waveformId == WaveformKind.AWPM.id()
                    ? PacketPlanner.request(frame.parameters, header.parameterBytes, tree, pruner)
                    : null;
            Records.readDatagrams(frame.payload, header.payloadBytes, unlessSeen);
        }
        if (frame.status != ReceivedFrame.Status.CUT_SHORT) {
            report.linkId = header.linkId;
            report.sequence++;
            report.frameNumber = header.frameNumber;
            report.ageMicros = Math.round(Math.max(0, nowSamples - frame.endSample) * 1e6 / sampleRateHz);
            window.describe(report);
            feedback.send(nowSamples, message, report.encode(frame.channel, pruner, message));
        }
        return true;
    }

    @Override
    public void passed(long nowSamples) {
        feedback.passed(nowSamples);
    }
}
