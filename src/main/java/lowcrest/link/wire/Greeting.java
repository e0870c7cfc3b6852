package lowcrest.link.wire;

import lowcrest.coding.bits.BigEndian;

/**
 * The record with which a tunnel's node opens and closes each turn.
 *
 * <pre>
 *   version (1) | tunnel id (2) | session (4) | peer (4) | offer (4)
 * </pre>
 *
 * Every version starts with those first two fields, so that a node can name a version that it does not read.
 */
public final class Greeting {
    public static final int VERSION = 2;
    public static final int BYTES = 15;

    /** What the user gave both ends. */
    public int tunnelId;
    /** The sender's name for itself in this pairing; never 0. */
    public int session;
    /** The session that it talks to; 0 for none. */
    public int peer;
    /** The name that it would take with a new peer; 0 unless it is looking for one. */
    public int offer;

    public void encode(byte[] out) {
        out[0] = VERSION;
        BigEndian.write(out, 1, 2, tunnelId);
        BigEndian.write(out, 3, 4, session);
        BigEndian.write(out, 7, 4, peer);
        BigEndian.write(out, 11, 4, offer);
    }

    /** Returns the version of a greeting of this tunnel's, if it is another than ours; otherwise 0. */
    public static int otherVersion(byte[] in, int length, int tunnelId) {
        return length >= 3 && in[0] != VERSION && BigEndian.read(in, 1, 2) == tunnelId ? Byte.toUnsignedInt(in[0]) : 0;
    }

    /** False if it is not a greeting of this version. */
    public boolean decode(byte[] in, int length) {
        if (length != BYTES || in[0] != VERSION) {
            return false;
        }
        tunnelId = (int) BigEndian.read(in, 1, 2);
        session = (int) BigEndian.read(in, 3, 4);
        peer = (int) BigEndian.read(in, 7, 4);
        offer = (int) BigEndian.read(in, 11, 4);
        return session != 0;
    }
}
