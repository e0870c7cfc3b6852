package lowcrest.link.wire;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import lowcrest.coding.bits.BigEndian;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.ReceivedFrame;

/**
 * What a node says of its manners. It is the one record of a frame that is marked as a reply, which no link takes for its own.
 * Both times count from the frame's end, in milliseconds. An instance is reused.
 *
 * <pre>
 * Morse follows for (2) | no frame follows for (3) | length (1) | call sign, or nothing
 * </pre>
 */
public final class Notice {
    /** The most that is believed of each time: a little over the longest call sign's Morse, and over the longest window. */
    public static final int MOST_MORSE_MS = 20_000;

    public static final int MOST_QUIET_MS = 3_660_000;

    private static final int FIXED_BYTES = 6;
    public static final int MOST_BYTES = Records.HEAD + FIXED_BYTES + CallSign.MOST_CHARACTERS;

    /** With room for fields that later versions may add. */
    private final byte[] body = new byte[64];

    /** Writes a payload, and returns its length. */
    public int write(long morseMs, long quietMs, Optional<CallSign> from, byte[] payload) {
        String sign = from.isPresent() ? from.get().text() : "";
        BigEndian.write(body, 0, 2, Math.min(morseMs, MOST_MORSE_MS));
        BigEndian.write(body, 2, 3, Math.min(quietMs, MOST_QUIET_MS));
        body[FIXED_BYTES - 1] = (byte) sign.length();
        for (int n = 0; n < sign.length(); n++) {
            body[FIXED_BYTES + n] = (byte) sign.charAt(n);
        }
        return Records.put(Records.NOTICE, payload, 0, body, FIXED_BYTES + sign.length());
    }

    /** Takes the notice that a frame holds, and returns whether it holds one. */
    public boolean read(ReceivedFrame frame) {
        return frame.header.turn == FrameHeader.Turn.REPLY
                && frame.status == ReceivedFrame.Status.GOOD
                && read(frame.payload, frame.header.payloadBytes);
    }

    /** The same for a payload. A notice with anything but a valid call sign, or none, is no notice. */
    public boolean read(byte[] payload, int length) {
        int bytes = Records.take(Records.NOTICE, payload, length, body);
        return bytes >= FIXED_BYTES + signLength()
                && (signLength() == 0 || CallSign.isValid(body, FIXED_BYTES, signLength()));
    }

    public double morseS() {
        return 1e-3 * (double) Math.min(BigEndian.read(body, 0, 2), MOST_MORSE_MS);
    }

    public double quietS() {
        return 1e-3 * (double) Math.min(BigEndian.read(body, 2, 3), MOST_QUIET_MS);
    }

    public boolean hasCallSign() {
        return signLength() > 0;
    }

    /** Only for a notice that {@link #hasCallSign}. */
    public CallSign callSign() {
        return new CallSign(new String(body, FIXED_BYTES, signLength(), StandardCharsets.US_ASCII));
    }

    /** Compares without making an object. */
    public boolean isFrom(CallSign sign) {
        boolean same = sign.text().length() == signLength();
        for (int n = 0; same && n < signLength(); n++) {
            same = sign.text().charAt(n) == body[FIXED_BYTES + n];
        }
        return same;
    }

    private int signLength() {
        return Byte.toUnsignedInt(body[FIXED_BYTES - 1]);
    }
}
