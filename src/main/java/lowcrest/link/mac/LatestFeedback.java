package lowcrest.link.mac;

import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.link.wire.Feedback;
import lowcrest.waveform.Profile;

/** Holds one feedback message. Each is complete in itself, so a newer one replaces it. Excerpts wait beside it. */
final class LatestFeedback implements FeedbackSink, FeedbackSource {
    final ExcerptBacklog excerpts;
    private final byte[] fedBack;
    private int length;

    LatestFeedback(Profile profile) {
        excerpts = new ExcerptBacklog(profile);
        fedBack = new byte[Feedback.maxBytes(profile.subcarriers())];
    }

    @Override
    public void send(long nowSamples, byte[] message, int messageBytes) {
        if (ExcerptMessage.isOne(message, messageBytes)) {
            excerpts.add(message, messageBytes);
        } else {
            System.arraycopy(message, 0, fedBack, 0, messageBytes);
            length = messageBytes;
        }
    }

    @Override
    public int poll(long nowSamples, byte[] message) {
        int taken = peek(message);
        clear();
        return taken > 0 ? taken : excerpts.poll(message);
    }

    /** Copies the feedback message and keeps it; returns its length, or 0. */
    int peek(byte[] message) {
        System.arraycopy(fedBack, 0, message, 0, length);
        return length;
    }

    boolean isEmpty() {
        return length == 0;
    }

    void clear() {
        length = 0;
    }
}
