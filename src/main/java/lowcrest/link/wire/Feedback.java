package lowcrest.link.wire;

import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.waveform.Advice;
import lowcrest.waveform.awpm.TreePruner;
import org.jspecify.annotations.Nullable;

/**
 * One report from the receiver. Each is complete in itself, so a lost one costs only time.
 *
 * <pre>
 *   form and version (1) | link id (2) | sequence (4) | frame number (2) | age in µs (4) | first missing datagram (4)
 *   | subcarriers M (2) | map length B (2) | [session] | gains (M) | noises (M) | map (B) | CRC-32 (4)
 *   session:  the sender's name (4) | the receiver's (4) | note length N (2) | note (N)
 * </pre>
 *
 * A gain or noise v means v/2 − 40 dB against the mean noise. Bit n of the map says that datagram first + n has arrived.
 * The first byte has 16 added if a {@link TreeFeedback} stands for the gains and noises, and 64 if there is a session.
 */
public final class Feedback {
    static final int VERSION = 1;
    /** The most datagrams that may be outstanding, and so the longest map. */
    public static final int WINDOW = 4096;

    private static final int TREE_FORM = 0x10;
    private static final int SESSION_FORM = 0x40;
    private static final int HEAD = 21;
    private static final int SESSION_HEAD = 10;
    /** The map and the note share this room, of which the longest map leaves a byte. */
    private static final int MAP_AND_NOTE_BYTES = WINDOW / 8 + 1;

    private static final double FLOOR_DB = -40;
    private static final byte[] NO_CONTEXT = {};
    private static final float[] LEVELS = new float[256];

    static {
        for (int v = 0; v < LEVELS.length; v++) {
            LEVELS[v] = (float) Decibels.toPower(v / 2.0 + FLOOR_DB);
        }
    }

    public int linkId;
    public int sequence;
    /** The last frame whose header was good; the channel state is from its end. */
    public int frameNumber;
    /** From that frame's end to the sending of this report. */
    public long ageMicros;

    public int firstMissing;
    public final byte[] map = new byte[WINDOW / 8];
    public int mapBytes;

    /** The sender's name in the session that the map is of; 0 for none. */
    public int session;

    public int receiver;
    public final byte[] note = new byte[MAP_AND_NOTE_BYTES];
    public int noteBytes;

    public final ChannelState channel;

    /** The tree, if the report had one. */
    public final Advice advice;

    private final TreeFeedback trees;
    private final Crc32 crc = new Crc32();

    public Feedback(int subcarriers) {
        channel = new ChannelState(subcarriers);
        advice = new Advice(subcarriers);
        trees = new TreeFeedback(subcarriers);
    }

    public static int maxBytes(int subcarriers) {
        return HEAD + SESSION_HEAD + 2 * subcarriers + MAP_AND_NOTE_BYTES + Crc32.BYTES;
    }

    public static int linkIdOf(byte[] message) {
        return (int) BigEndian.read(message, 1, 2);
    }

    public boolean acknowledges(int datagram) {
        int offset = datagram - firstMissing;
        return offset < 0 || (offset < 8 * mapBytes && BigEndian.bit(map, offset) == 1);
    }

    /** Writes the report with this channel state, or with the tree that a pruner makes of it, and returns its length. */
    public int encode(ChannelState state, @Nullable TreePruner pruner, byte[] out) {
        int subcarriers = state.gain.length;
        out[0] = (byte) (VERSION + (pruner == null ? 0 : TREE_FORM) + (session == 0 ? 0 : SESSION_FORM));
        BigEndian.write(out, 1, 2, linkId);
        BigEndian.write(out, 3, 4, sequence);
        BigEndian.write(out, 7, 2, frameNumber);
        BigEndian.write(out, 9, 4, Math.min(ageMicros, 0xFFFFFFFFL));
        BigEndian.write(out, 13, 4, firstMissing);
        BigEndian.write(out, 17, 2, subcarriers);
        BigEndian.write(out, 19, 2, mapBytes);
        int length = HEAD + (session == 0 ? 0 : writeSession(out));
        length += pruner == null ? writeChannel(state, out, length) : trees.write(state, pruner, out, length);
        System.arraycopy(map, 0, out, length, mapBytes);
        length += mapBytes;
        crc.append(NO_CONTEXT, out, length);
        return length + Crc32.BYTES;
    }

    /** Takes the fields from a message; false, with nothing changed, if it is damaged or not for this profile. */
    public boolean decode(byte[] in, int length) {
        if (length < HEAD + Crc32.BYTES
                || BigEndian.read(in, 17, 2) != channel.gain.length
                || !crc.matches(NO_CONTEXT, in, length - Crc32.BYTES)) {
            return false;
        }
        boolean inSession = (in[0] & SESSION_FORM) != 0;
        if (inSession && length < HEAD + SESSION_HEAD) {
            return false;
        }
        int form = in[0] & ~SESSION_FORM;
        int bytes = (int) BigEndian.read(in, 19, 2);
        int noted = inSession ? (int) BigEndian.read(in, HEAD + 8, 2) : 0;
        int at = HEAD + (inSession ? SESSION_HEAD + noted : 0);
        int body = length - at - bytes - Crc32.BYTES;
        if (bytes > map.length
                || bytes + noted > MAP_AND_NOTE_BYTES
                || (inSession && BigEndian.read(in, HEAD, 4) == 0)
                || body <= 0
                || !(form == TREE_FORM + VERSION
                        ? trees.read(in, at, body, channel, advice)
                        : form == VERSION && readChannel(in, at, body))) {
            return false;
        }
        session = inSession ? (int) BigEndian.read(in, HEAD, 4) : 0;
        receiver = inSession ? (int) BigEndian.read(in, HEAD + 4, 4) : 0;
        noteBytes = noted;
        System.arraycopy(in, at - noted, note, 0, noted);
        linkId = linkIdOf(in);
        sequence = (int) BigEndian.read(in, 3, 4);
        frameNumber = (int) BigEndian.read(in, 7, 2);
        ageMicros = BigEndian.read(in, 9, 4);
        firstMissing = (int) BigEndian.read(in, 13, 4);
        mapBytes = bytes;
        System.arraycopy(in, at + body, map, 0, bytes);
        return true;
    }

    private int writeSession(byte[] out) {
        BigEndian.write(out, HEAD, 4, session);
        BigEndian.write(out, HEAD + 4, 4, receiver);
        BigEndian.write(out, HEAD + 8, 2, noteBytes);
        System.arraycopy(note, 0, out, HEAD + SESSION_HEAD, noteBytes);
        return SESSION_HEAD + noteBytes;
    }

    private static int writeChannel(ChannelState state, byte[] out, int at) {
        int subcarriers = state.gain.length;
        double reference = state.meanNoise();
        for (int k = 0; k < subcarriers; k++) {
            out[at + k] = quantise(state.gain[k] / reference);
            out[at + subcarriers + k] = quantise(state.noise[k] / reference);
        }
        return 2 * subcarriers;
    }

    private boolean readChannel(byte[] in, int at, int length) {
        int subcarriers = channel.gain.length;
        if (length != 2 * subcarriers) {
            return false;
        }
        for (int k = 0; k < subcarriers; k++) {
            channel.gain[k] = level(in[at + k]);
            channel.noise[k] = level(in[at + subcarriers + k]);
        }
        advice.length = 0;
        return true;
    }

    static float level(byte quantised) {
        return LEVELS[quantised & 0xFF];
    }

    static byte quantise(double ratio) {
        return (byte) Math.max(0, Math.min(255, Math.round(2 * (Decibels.ofPower(ratio) - FLOOR_DB))));
    }
}
