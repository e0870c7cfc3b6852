package lowcrest.link.wire;

import java.util.Arrays;
import java.util.stream.Stream;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Advice;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.CsiLevels;
import org.jspecify.annotations.Nullable;

/**
 * One feedback message from the receiver: acknowledgements, and channel state information (CSI).
 * Each is complete in itself, so a lost one costs only time.
 *
 * <pre>
 *   form and version (1) | link id (2) | sequence (4) | frame number (2) | age in µs (4) | first missing datagram (4)
 *   | subcarriers M (2) | 4096 S + map length B (2) | dynamics (6) | [session] | gains (M) | noises (M) | map (B) | shortfalls (3 S) | CRC-32 (4)
 *   session:  the sender's name (4) | the receiver's (4) | note length N (2) | note (N)
 * </pre>
 *
 * Gains and noises are {@link CsiLevels} against the mean noise. Bit n of the map says that datagram first + n has arrived.
 * The first byte has 64 added if there is a session, and 16 times the id of a {@link CsiFormat} that stands for the gains and
 * noises. Version 1 has no {@link Dynamics} or {@link Shortfalls}.
 */
public final class Feedback {
    static final int VERSION = 2;
    /** The most datagrams that may be outstanding, and so the longest map. */
    public static final int WINDOW = 4096;

    private static final int FORMAT_SHIFT = 4;
    private static final int SHORTFALLS_SHIFT = 12;
    private static final int SESSION_FORM = 0x40;
    private static final int DYNAMICS_AT = 21;
    private static final int HEAD = DYNAMICS_AT + Dynamics.BYTES;
    private static final byte[] STILL = new byte[Dynamics.BYTES];
    private static final int SESSION_HEAD = 10;
    /** The map and the note share this room, of which the longest map leaves a byte. */
    private static final int MAP_AND_NOTE_BYTES = WINDOW / 8 + 1;

    private static final byte[] NO_CONTEXT = {};

    public int linkId;
    public int sequence;
    /** The last frame whose header was good; the channel state is from its end. */
    public int frameNumber;
    /** From that frame's end to the sending of this feedback message. */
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
    public final Dynamics dynamics = new Dynamics();
    public final Shortfalls shortfalls = new Shortfalls();

    /** Whether the channel came as the SNRs of a few bands or leaves, and so says nothing of the noise. */
    public boolean isCoarse;

    /** The receiver's own plan, if the message had one. */
    public final Advice advice;

    /** By the waveform's index, and then the brief one. */
    private final @Nullable CsiFormat[] formats;

    private final Crc32 crc = new Crc32();

    public Feedback(int subcarriers) {
        channel = new ChannelState(subcarriers);
        advice = new Advice(subcarriers);
        formats = Stream.concat(
                        WaveformKind.ALL.stream().map(kind -> kind.newFeedbackFormat(subcarriers)),
                        Stream.of(new BandSnrs()))
                .toArray(CsiFormat[]::new);
    }

    /** The longest message on the way back, of this kind or an {@link ExcerptMessage}. */
    public static int maxBytes(int subcarriers) {
        return Math.max(
                ExcerptMessage.MAX_BYTES,
                HEAD
                        + SESSION_HEAD
                        + 2 * subcarriers
                        + MAP_AND_NOTE_BYTES
                        + Shortfalls.MOST * Shortfalls.ENTRY_BYTES
                        + Crc32.BYTES);
    }

    public static int linkIdOf(byte[] message) {
        return (int) BigEndian.read(message, 1, 2);
    }

    public boolean acknowledges(int datagram) {
        int offset = datagram - firstMissing;
        return offset < 0 || (offset < 8 * mapBytes && BigEndian.bit(map, offset) == 1);
    }

    /** The format that a frame of this waveform and parameters asks for; null for each subcarrier's gain and noise. */
    public @Nullable CsiFormat formatAskedBy(int waveformId, byte[] parameters, int length) {
        int index = WaveformKind.indexOf(waveformId);
        CsiFormat format = index < 0 ? null : formats[index];
        return format != null && format.takeRequest(parameters, length) ? format : null;
    }

    /** Writes the message that was last decoded again, with the channel in a few bytes, and returns its length. */
    public int encodeBriefly(byte[] out) {
        return encode(channel, formats[formats.length - 1], out);
    }

    /** Writes the message with this channel state, in a waveform's own format if one is given, and returns its length. */
    public int encode(ChannelState state, @Nullable CsiFormat format, byte[] out) {
        int subcarriers = state.gain.length;
        out[0] =
                (byte) (VERSION + (format == null ? 0 : format.id() << FORMAT_SHIFT) + (hasNames() ? SESSION_FORM : 0));
        BigEndian.write(out, 1, 2, linkId);
        BigEndian.write(out, 3, 4, sequence);
        BigEndian.write(out, 7, 2, frameNumber);
        BigEndian.write(out, 9, 4, Math.min(ageMicros, 0xFFFFFFFFL));
        BigEndian.write(out, 13, 4, firstMissing);
        BigEndian.write(out, 17, 2, subcarriers);
        BigEndian.write(out, 19, 2, (shortfalls.count() << SHORTFALLS_SHIFT) + mapBytes);
        dynamics.write(out, DYNAMICS_AT);
        int length = HEAD + (hasNames() ? writeSession(out) : 0);
        length +=
                format == null ? writeChannel(state, out, length) : format.write(state.gain, state.noise, out, length);
        System.arraycopy(map, 0, out, length, mapBytes);
        length += mapBytes;
        length += shortfalls.write(out, length);
        crc.append(NO_CONTEXT, out, length);
        return length + Crc32.BYTES;
    }

    /** Takes the fields from a message; false, with nothing changed, if it is damaged or not for this profile. */
    public boolean decode(byte[] in, int length) {
        if (length < DYNAMICS_AT + Crc32.BYTES
                || BigEndian.read(in, 17, 2) != channel.gain.length
                || !crc.matches(NO_CONTEXT, in, length - Crc32.BYTES)) {
            return false;
        }
        boolean inSession = (in[0] & SESSION_FORM) != 0;
        int version = in[0] & ((1 << FORMAT_SHIFT) - 1);
        int head = version == 1 ? DYNAMICS_AT : HEAD;
        if (version < 1 || version > VERSION || length < head + (inSession ? SESSION_HEAD : 0)) {
            return false;
        }
        int form = (in[0] & ~SESSION_FORM) >> FORMAT_SHIFT;
        int lengths = (int) BigEndian.read(in, 19, 2);
        int held = version == 1 ? 0 : lengths >> SHORTFALLS_SHIFT;
        int bytes = lengths - (held << SHORTFALLS_SHIFT);
        int noted = inSession ? (int) BigEndian.read(in, head + 8, 2) : 0;
        int at = head + (inSession ? SESSION_HEAD + noted : 0);
        int body = length - at - bytes - held * Shortfalls.ENTRY_BYTES - Crc32.BYTES;
        if (bytes > map.length
                || bytes + noted > MAP_AND_NOTE_BYTES
                || (inSession && BigEndian.read(in, head, 4) == 0 && BigEndian.read(in, head + 4, 4) == 0)
                || body <= 0
                || !(form == 0 ? readChannel(in, at, body) : readFormatted(form, in, at, body))) {
            return false;
        }
        session = inSession ? (int) BigEndian.read(in, head, 4) : 0;
        receiver = inSession ? (int) BigEndian.read(in, head + 4, 4) : 0;
        isCoarse = form != 0;
        dynamics.read(version == 1 ? STILL : in, version == 1 ? 0 : DYNAMICS_AT);
        noteBytes = noted;
        System.arraycopy(in, at - noted, note, 0, noted);
        linkId = linkIdOf(in);
        sequence = (int) BigEndian.read(in, 3, 4);
        frameNumber = (int) BigEndian.read(in, 7, 2);
        ageMicros = BigEndian.read(in, 9, 4);
        firstMissing = (int) BigEndian.read(in, 13, 4);
        mapBytes = bytes;
        System.arraycopy(in, at + body, map, 0, bytes);
        shortfalls.read(in, at + body + bytes, held);
        return true;
    }

    /** Under a key a receiver gives its name before there is a session, as a challenge. */
    private boolean hasNames() {
        return session != 0 || receiver != 0;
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
            out[at + k] = CsiLevels.quantise(state.gain[k] / reference);
            out[at + subcarriers + k] = CsiLevels.quantise(state.noise[k] / reference);
        }
        return 2 * subcarriers;
    }

    private boolean readChannel(byte[] in, int at, int length) {
        int subcarriers = channel.gain.length;
        if (length != 2 * subcarriers) {
            return false;
        }
        for (int k = 0; k < subcarriers; k++) {
            channel.gain[k] = CsiLevels.ratio(in[at + k]);
            channel.noise[k] = CsiLevels.ratio(in[at + subcarriers + k]);
        }
        advice.length = 0;
        return true;
    }

    private boolean readFormatted(int form, byte[] in, int at, int length) {
        for (CsiFormat format : formats) {
            if (format != null && form == format.id() && format.read(in, at, length, channel.gain, advice)) {
                Arrays.fill(channel.noise, 1);
                return true;
            }
        }
        return false;
    }
}
