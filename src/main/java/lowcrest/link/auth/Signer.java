package lowcrest.link.auth;

import lowcrest.frame.LinkTiming;
import lowcrest.modem.OutgoingFrame;
import lowcrest.waveform.Profile;

/** The sending side of a key: ends each payload with its {@linkplain Tags tag}, and says when the peer's {@link Gate} needs a control frame. */
public final class Signer {
    /** A gate stays open for three times as long after a control frame. */
    private static final double CONTROL_SPACING_S = 1;

    private final Tags tags;
    private final long controlSpacing;
    private long controlDueAt;
    private int own;
    private int addressee;

    public Signer(Profile profile, Key key) {
        tags = new Tags(key);
        controlSpacing = LinkTiming.samples(profile, CONTROL_SPACING_S);
    }

    /** Sets this node's name, and the one that it has last heard of the other node. On a one-way link both stay 0. */
    public void setNames(int ownName, int addresseeName) {
        own = ownName;
        addressee = addresseeName;
    }

    public void oweControl() {
        controlDueAt = 0;
    }

    public boolean needsControl(long nowSamples) {
        return nowSamples >= controlDueAt;
    }

    /** Returns the payload's length with the tag. */
    public int signData(OutgoingFrame frame, int payloadBytes) {
        return tags.signData(frame.header, own, addressee, frame.payload, payloadBytes);
    }

    /** The same for a control frame or a probe, which so many frames have gone before. */
    public int signControl(long nowSamples, OutgoingFrame frame, int payloadBytes, long frames) {
        controlDueAt = nowSamples + controlSpacing;
        return tags.signControl(frame.header, own, addressee, (int) frames, frame.payload, payloadBytes);
    }
}
