package lowcrest.link;

import lowcrest.frame.FrameHeader;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;

/** The receiving half of a link: passes on each new datagram, and answers every frame whose header it could read. */
public final class LinkReceiver implements FrameSink {
    private static final int UNLOCKED = -1;

    private final double sampleRateHz;
    private final FeedbackSink feedback;
    private final ReceiveWindow window = new ReceiveWindow();
    private final DatagramSink unlessSeen;
    private final Feedback report;
    private final byte[] message;
    private int linkId = UNLOCKED;

    public LinkReceiver(Profile profile, DatagramSink sink, FeedbackSink feedback) {
        this.feedback = feedback;
        sampleRateHz = profile.sampleRateHz();
        report = new Feedback(profile.subcarriers());
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        unlessSeen = (number, data, at, length) -> {
            if (window.add(number)) {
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
            Records.readDatagrams(frame.payload, header.payloadBytes, unlessSeen);
        }
        if (frame.status != ReceivedFrame.Status.CUT_SHORT) {
            report.linkId = header.linkId;
            report.sequence++;
            report.frameNumber = header.frameNumber;
            report.ageMicros = Math.round(Math.max(0, nowSamples - frame.endSample) * 1e6 / sampleRateHz);
            window.describe(report);
            feedback.send(nowSamples, message, report.encode(frame.channel, message));
        }
        return true;
    }

    @Override
    public void passed(long nowSamples) {
        feedback.passed(nowSamples);
    }
}
