package lowcrest.link.auth;

import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;

/**
 * The receiving side of a key: judges each frame before the link sees it. A tag shows that a frame is not forged. That it is not a replay follows
 * from the names, which each node draws at random for each session, and from the count in the peer's control frames, which must rise.
 */
public final class Gate {
    /** What a frame is. */
    public enum Verdict {
        /** From the peer, with its tag taken off; or too damaged to tell, and so worth only a report. */
        PEER,
        /** A control frame under the key, with its tag taken off, but not from the peer. It may be a replay. */
        STRANGER,
        REFUSED
    }

    /** Data and damaged frames pass for so long after a control frame of the peer's. Played again later, they draw nothing. */
    private static final double OPEN_S = 3;

    private static final double CHALLENGE_SPACING_S = 0.5;

    private final Tags tags;
    private final boolean oneWay;
    private final long openSamples;
    private final long challengeSpacing;

    /** For other frames and for yields, since a probe must not use up the answer that the yield after it asks for. */
    private final long[] challengeAt = new long[2];

    private int own;
    private int peer;
    private int count;
    private long openUntil;

    /** @param oneWay true for a receiver with no way back. It has no peer, and cannot tell a replay */
    public Gate(Profile profile, Key key, boolean oneWay) {
        tags = new Tags(key);
        this.oneWay = oneWay;
        openSamples = LinkTiming.samples(profile, OPEN_S);
        challengeSpacing = LinkTiming.samples(profile, CHALLENGE_SPACING_S);
        openUntil = oneWay ? Long.MAX_VALUE : 0;
    }

    /** Judges a frame, and marks it if it is forged or known to be a replay. */
    public Verdict judge(ReceivedFrame frame, long nowSamples) {
        Verdict whileOpen = nowSamples < openUntil ? Verdict.PEER : Verdict.REFUSED;
        if (frame.status != ReceivedFrame.Status.GOOD && frame.header.payloadBytes > 0) {
            return frame.header.turn == FrameHeader.Turn.KEEP ? whileOpen : Verdict.REFUSED;
        } else if ((oneWay || peer != 0) && tags.takeData(frame, peer, own)) {
            return whileOpen;
        } else if (!tags.takeControl(frame) || (peer != 0 && tags.from == peer && tags.count - count <= 0)) {
            frame.unauthentic = true;
            return Verdict.REFUSED;
        } else if (peer == 0 || tags.from != peer) {
            return Verdict.STRANGER;
        }
        admit(own, nowSamples);
        return Verdict.PEER;
    }

    /** Whether the last stranger's frame was made for this name. If that was drawn in this run, the frame is not from an earlier one. */
    public boolean wasSentTo(int name) {
        return tags.to == name;
    }

    /** Takes the sender of the last control frame for the peer, which knows this node by this name. */
    public void admit(int ownName, long nowSamples) {
        own = ownName;
        peer = tags.from;
        count = tags.count;
        openUntil = nowSamples + openSamples;
    }

    /** From now on there is no peer. */
    public void dismiss() {
        peer = 0;
        openUntil = 0;
    }

    /** Whether a stranger's frame may be answered with this node's name: seldom, and never while the peer is heard. Each yes is counted. */
    public boolean mayChallenge(FrameHeader.Turn turn, long nowSamples) {
        int kind = turn == FrameHeader.Turn.YIELD ? 1 : 0;
        if (oneWay) {
            return true;
        } else if (nowSamples < Math.max(openUntil, challengeAt[kind])) {
            return false;
        }
        challengeAt[kind] = nowSamples + challengeSpacing;
        return true;
    }
}
