package lowcrest.link.mac;

import java.util.SplittableRandom;
import lowcrest.link.LinkSender;
import lowcrest.link.wire.Greeting;

/**
 * Who a tunnel's node talks to. A node with no answering peer offers a fresh random name in its greetings, and takes up another's
 * offer. The pair stands once each has heard the other use both names. No name serves two pairs, so the two ends always agree
 * on when the numbering of datagrams began.
 */
final class Pairing {
    /** What a greeting meant. */
    enum Verdict {
        /** An echo, another tunnel, or a caller while the peer still answers. */
        STRANGER,
        PEER,
        /** Whatever pair there was is over. */
        NEW_PEER
    }

    private final int tunnelId;
    private final SplittableRandom random;
    private int session;
    private int peer;
    private int offer;
    private boolean confirmed;

    Pairing(int tunnelId, SplittableRandom random) {
        this.tunnelId = tunnelId;
        this.random = random;
        offer = freshName();
        session = offer;
    }

    /** The link id of frames from one session to another. The two directions differ in the lowest bit. */
    static int linkId(int from, int to) {
        int mixed = from ^ to;
        return ((mixed ^ (mixed >>> 16)) & 0xFFFE) | (Integer.compareUnsigned(from, to) > 0 ? 1 : 0);
    }

    int outboundLinkId() {
        return linkId(session, peer);
    }

    int session() {
        return session;
    }

    /** Tells a sender the pair that it now sends for. */
    void address(LinkSender sender) {
        sender.setPair(outboundLinkId(), session, peer);
    }

    boolean isInbound(int linkId) {
        return peer != 0 && linkId == linkId(peer, session);
    }

    boolean isConfirmed() {
        return confirmed;
    }

    /** True at exactly one end of a pair. */
    boolean leads() {
        return outboundLinkId() % 2 == 0;
    }

    void describe(Greeting greeting, boolean looking) {
        greeting.tunnelId = tunnelId;
        greeting.session = session;
        greeting.peer = peer;
        greeting.offer = looking ? offer : 0;
    }

    Verdict hear(Greeting greeting, boolean looking) {
        if (greeting.tunnelId != tunnelId || greeting.session == session || greeting.offer == offer) {
            return Verdict.STRANGER;
        } else if (greeting.session == peer && greeting.peer == session) {
            confirm();
            return Verdict.PEER;
        } else if (looking && greeting.peer == offer) {
            session = offer;
            peer = greeting.session;
            confirm();
            return Verdict.NEW_PEER;
        } else if (!looking || greeting.offer == 0) {
            return Verdict.STRANGER;
        } else if (greeting.offer == peer) {
            // It calls again, having missed the answer; or this is an old call of a peer that has since answered.
            return confirmed ? Verdict.STRANGER : Verdict.PEER;
        }
        session = offer;
        peer = greeting.offer;
        confirmed = false;
        return Verdict.NEW_PEER;
    }

    private void confirm() {
        confirmed = true;
        offer = offer == session ? freshName() : offer;
    }

    private int freshName() {
        return (int) random.nextLong(1, 1L << 32);
    }
}
