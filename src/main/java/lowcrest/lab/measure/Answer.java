package lowcrest.lab.measure;

import lowcrest.coding.bits.BigEndian;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.link.wire.Feedback;

/**
 * What a measuring receiver says of each frame: 0x21 | the frame's place (4) | its power in hundredths of a decibel under
 * 20 dBFS, or 0 if it has none (2) | a link's {@link Feedback} report.
 */
final class Answer {
    private static final int FORM_AND_VERSION = 0x21;
    private static final int HEAD = 7;
    private static final double TOP_DBFS = 20;

    final Feedback report;
    final byte[] message;
    private final byte[] inner;
    int index;
    double powerDbfs;

    Answer(int subcarriers) {
        report = new Feedback(subcarriers);
        message = new byte[Feedback.maxBytes(subcarriers)];
        inner = new byte[message.length];
    }

    /** Fills the message, and returns its length. */
    int write(int frameIndex, double frameDbfs, ChannelState channel) {
        message[0] = FORM_AND_VERSION;
        BigEndian.write(message, 1, 4, frameIndex);
        BigEndian.write(message, 5, 2, Math.max(0, Math.min(0xFFFF, Math.round(100 * (TOP_DBFS - frameDbfs)))));
        int length = report.encode(channel, null, inner);
        System.arraycopy(inner, 0, message, HEAD, length);
        return HEAD + length;
    }

    /** False if the message is not one. */
    boolean read(int length) {
        if (length <= HEAD || message[0] != FORM_AND_VERSION) {
            return false;
        }
        System.arraycopy(message, HEAD, inner, 0, length - HEAD);
        index = (int) BigEndian.read(message, 1, 4);
        long under = BigEndian.read(message, 5, 2);
        powerDbfs = under == 0 ? Double.NaN : TOP_DBFS - under / 100.0;
        return index >= 0 && report.decode(inner, length - HEAD);
    }
}
