package lowcrest.link.auth;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import lowcrest.coding.bits.BigEndian;
import lowcrest.frame.FrameHeader;
import lowcrest.link.wire.Records;
import lowcrest.modem.ReceivedFrame;

/**
 * Writes and checks the record that ends a payload under a key. An instance serves one thread.
 *
 * <pre>
 * data and replies:  tag (8)
 * control frames:    from (4) | to (4) | count (4) | tag (8)
 * </pre>
 *
 * The tag is the start of an HMAC-SHA-256 of the link id, the turn, the two nodes' names and all of the payload before it. It leaves out the frame
 * number, so a repeat has the same bytes as the first sending, and the receiver can combine the two.
 */
public final class Tags {
    private static final int TAG_BYTES = 8;
    private static final int FIELD_BYTES = 4;

    /** What the record adds to a frame of data or a reply, and to a control frame. */
    public static final int DATA_BYTES = Records.HEAD + TAG_BYTES;

    public static final int CONTROL_BYTES = DATA_BYTES + 3 * FIELD_BYTES;

    /** Starts all that is signed here. No feedback message starts so, and those are signed with the same key over UDP. */
    private static final byte DOMAIN = 0;

    /** The fields of the last control frame that passed {@link #takeControl}. */
    int from;

    int to;
    int count;

    private final Mac mac;
    private final byte[] context = new byte[4 + 2 * FIELD_BYTES];
    private final byte[] digest;
    private final byte[] claimed;

    public Tags(Key key) {
        mac = key.newMac();
        digest = new byte[mac.getMacLength()];
        claimed = new byte[digest.length];
    }

    /** Ends a payload of data, or a reply, and returns its new length. The header's link id and turn must be set. */
    public int signData(FrameHeader header, int sender, int addressee, byte[] payload, int length) {
        return sign(header, sender, addressee, payload, Records.open(Records.TAG, payload, length, TAG_BYTES));
    }

    /** The same for a control frame, which says who it is from and to, and how many frames its sender has sent before it. */
    public int signControl(FrameHeader header, int sender, int addressee, int frames, byte[] payload, int length) {
        int at = Records.open(Records.TAG, payload, length, CONTROL_BYTES - Records.HEAD);
        BigEndian.write(payload, at, FIELD_BYTES, sender);
        BigEndian.write(payload, at + FIELD_BYTES, FIELD_BYTES, addressee);
        BigEndian.write(payload, at + 2 * FIELD_BYTES, FIELD_BYTES, frames);
        return sign(header, sender, addressee, payload, at + 3 * FIELD_BYTES);
    }

    /** If a good frame ends in a true tag of data between these two, takes that off its payload and returns true. */
    public boolean takeData(ReceivedFrame frame, int sender, int addressee) {
        return take(frame, sender, addressee, DATA_BYTES);
    }

    /** The same for a control frame between any two. */
    boolean takeControl(ReceivedFrame frame) {
        int at = frame.header.payloadBytes - CONTROL_BYTES + Records.HEAD;
        if (at < Records.HEAD) {
            return false;
        }
        from = (int) BigEndian.read(frame.payload, at, FIELD_BYTES);
        to = (int) BigEndian.read(frame.payload, at + FIELD_BYTES, FIELD_BYTES);
        count = (int) BigEndian.read(frame.payload, at + 2 * FIELD_BYTES, FIELD_BYTES);
        return take(frame, from, to, CONTROL_BYTES);
    }

    private int sign(FrameHeader header, int sender, int addressee, byte[] payload, int length) {
        hash(header, sender, addressee, payload, length);
        System.arraycopy(digest, 0, payload, length, TAG_BYTES);
        return length + TAG_BYTES;
    }

    private boolean take(ReceivedFrame frame, int sender, int addressee, int recordBytes) {
        int length = frame.header.payloadBytes;
        if (Records.lastBytes(Records.TAG, frame.payload, length) != recordBytes) {
            return false;
        }
        hash(frame.header, sender, addressee, frame.payload, length - TAG_BYTES);
        System.arraycopy(digest, 0, claimed, 0, digest.length);
        System.arraycopy(frame.payload, length - TAG_BYTES, claimed, 0, TAG_BYTES);
        boolean authentic = MessageDigest.isEqual(digest, claimed);
        frame.header.payloadBytes -= authentic ? recordBytes : 0;
        return authentic;
    }

    private void hash(FrameHeader header, int sender, int addressee, byte[] payload, int length) {
        context[0] = DOMAIN;
        BigEndian.write(context, 1, 2, header.linkId);
        context[3] = (byte) FrameHeader.TURNS.indexOf(header.turn);
        BigEndian.write(context, 4, FIELD_BYTES, sender);
        BigEndian.write(context, 4 + FIELD_BYTES, FIELD_BYTES, addressee);
        mac.update(context);
        mac.update(payload, 0, length);
        try {
            mac.doFinal(digest, 0);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
