package lowcrest.link.wire;

import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/**
 * A feedback message that tells a sender how a short run of one of its frames was heard.
 *
 * <pre>
 * 129 (1) | link id (2) | frame number (2) | the excerpt's number (1) | bits B (1) | 32 scales (32) | 512 bins of 2B bits (128·B) | CRC-32 (4)
 * </pre>
 *
 * The bins run from the lowest frequency up, each as I and then Q, and 16 of them share a scale s. A value v stands for
 * (2v + 1 − 2^B)·2^(−s/16), on no absolute level. The receiver spends fewer bits where its noise is stronger.
 */
public final class ExcerptMessage {
    public static final int LEAST_BITS = 2;
    public static final int MOST_BITS = 5;

    /** The highest bit tells it from {@link Feedback}, and the rest is the version. */
    private static final byte FORM = (byte) 0x81;

    private static final int BINS = ExcerptTransform.BINS;
    private static final int BAND_BINS = 16;
    private static final int SCALES_AT = 7;
    private static final int BINS_AT = SCALES_AT + BINS / BAND_BINS;
    private static final double STEPS_PER_OCTAVE = 16;
    private static final byte[] NO_CONTEXT = {};

    public static final int MAX_BYTES = bytes(MOST_BITS);

    public int linkId;
    public int frameNumber;

    /** Its place among the frame's excerpts. */
    public int number;

    /** For each of I and Q. */
    public int bits;

    private final Crc32 crc = new Crc32();

    /** Whether a feedback message is of this kind. */
    public static boolean isOne(byte[] message, int length) {
        return length > BINS_AT && message[0] == FORM;
    }

    /** Adds a receiver's name to a message's CRC, or takes it off again. The excerpt then holds only in that session, so under a key it cannot be played into another. */
    public static void bind(byte[] message, int length, int name) {
        int at = length - Crc32.BYTES;
        BigEndian.write(message, at, Crc32.BYTES, BigEndian.read(message, at, Crc32.BYTES) ^ name);
    }

    /** The bits of a message of this kind. */
    public static int bitsOf(byte[] message) {
        return message[SCALES_AT - 1];
    }

    /** The bits that keep the rounding some 8 dB under the noise at this SNR, as far as there are enough. */
    public static int bitsFor(double snr) {
        return (int) Math.max(LEAST_BITS, Math.min(MOST_BITS, Math.ceil((Decibels.ofPower(snr) + 10) / 6)));
    }

    /** Writes the message for these bins, and returns its length. */
    public int encode(Samples bins, byte[] out) {
        out[0] = FORM;
        BigEndian.write(out, 1, 2, linkId);
        BigEndian.write(out, 3, 2, frameNumber);
        out[5] = (byte) number;
        out[6] = (byte) bits;
        double highest = peak(bins, 0, BINS);
        int top = (1 << bits) - 1;
        for (int from = 0, bit = 8 * BINS_AT; from < BINS; from += BAND_BINS) {
            int scale = (int) Math.min(
                    255, STEPS_PER_OCTAVE * Math.log(highest / peak(bins, from, from + BAND_BINS)) / Math.log(2));
            out[SCALES_AT + from / BAND_BINS] = (byte) scale;
            double perUnit = top / (highest * amplitude(scale));
            for (int n = 2 * from; n < 2 * (from + BAND_BINS); n++) {
                int value = (int) Math.round(((n % 2 == 0 ? bins.re : bins.im)[n / 2] * perUnit + top) / 2);
                for (int place = bits - 1; place >= 0; place--) {
                    BigEndian.setBit(out, bit++, (value >> place) & 1);
                }
            }
        }
        crc.append(NO_CONTEXT, out, bytes(bits) - Crc32.BYTES);
        return bytes(bits);
    }

    /** Takes the fields from a message and writes its bins; false, with nothing changed, if it is damaged. */
    public boolean decode(byte[] in, int length, Samples bins) {
        if (!isOne(in, length)
                || bitsOf(in) < LEAST_BITS
                || bitsOf(in) > MOST_BITS
                || length != bytes(bitsOf(in))
                || !crc.matches(NO_CONTEXT, in, length - Crc32.BYTES)) {
            return false;
        }
        linkId = Feedback.linkIdOf(in);
        frameNumber = (int) BigEndian.read(in, 3, 2);
        number = Byte.toUnsignedInt(in[5]);
        bits = bitsOf(in);
        for (int from = 0, bit = 8 * BINS_AT; from < BINS; from += BAND_BINS) {
            float amplitude = (float) amplitude(Byte.toUnsignedInt(in[SCALES_AT + from / BAND_BINS]));
            for (int n = 2 * from; n < 2 * (from + BAND_BINS); n++) {
                int value = 0;
                for (int place = 0; place < bits; place++) {
                    value = value << 1 | BigEndian.bit(in, bit++);
                }
                (n % 2 == 0 ? bins.re : bins.im)[n / 2] = (2 * value + 1 - (1 << bits)) * amplitude;
            }
        }
        return true;
    }

    private static int bytes(int bits) {
        return BINS_AT + 2 * BINS * bits / 8 + Crc32.BYTES;
    }

    private static double amplitude(int scale) {
        return Math.pow(2, -scale / STEPS_PER_OCTAVE);
    }

    private static double peak(Samples bins, int from, int to) {
        float peak = Float.MIN_NORMAL;
        for (int k = from; k < to; k++) {
            peak = Math.max(peak, Math.max(Math.abs(bins.re[k]), Math.abs(bins.im[k])));
        }
        return peak;
    }
}
