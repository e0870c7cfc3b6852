package lowcrest.modem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the soft bits of frames that failed, and adds them to those of a repeat that fails too (Chase, 1985). A repeat has the
 * same code and bytes, in any waveform and modulation. Nothing marks it: it is known by its soft bits agreeing with those kept.
 */
public final class ChaseCombiner {
    /** So many failed frames are kept, the latest ones. */
    public static final int FRAMES = 16;

    /** And only those whose codewords are no longer than this. */
    static final int MAX_BITS = 1 << 18;

    /** Unrelated soft bits correlate by about 1/√count; a repeat must stand so many of those clear. */
    private static final double DEVIATIONS = 5;

    private static final int COMPARED_BITS = 8192;

    private static final class Kept {
        float[] codeword = new float[MAX_BITS];
        Code code = Code.NONE;
        int bytes;
    }

    private final ChannelCoder coder;
    private final Crc32 crc = new Crc32();
    private final List<Kept> kept = Stream.generate(Kept::new).limit(FRAMES).toList();
    private final Map<Code, Codec> encoders = new HashMap<>();
    private final byte[] data = new byte[MAX_BITS / Byte.SIZE];
    private final byte[] bits = new byte[MAX_BITS + 1];
    private float[] codeword = new float[MAX_BITS];
    private final float[] sum = new float[MAX_BITS];
    private int next;

    ChaseCombiner(ChannelCoder coder) {
        this.coder = coder;
    }

    /** Takes decoded frames in their order, and makes a corrupt one good if it can. */
    void accept(ReceivedFrame frame) {
        Mode mode = frame.mode;
        if (frame.status != ReceivedFrame.Status.CORRUPT || frame.softBits == 0 || mode == null) {
            return;
        }
        Code code = mode.code();
        int bytes = frame.header.payloadBytes + Crc32.BYTES;
        int count = code.codedBits(bytes);
        if (!keeps(code, frame.header.payloadBytes)) {
            return;
        }
        coder.gather(code, frame.soft, frame.softBits, frame.header.frameNumber, bytes, codeword);
        flipHeader(frame, code, codeword);
        Kept earlier = likest(code, bytes, count);
        if (earlier != null) {
            earlier.bytes = 0;
            Arithmetic.addScaled(earlier.codeword, 0, 1, codeword, 0, count);
            System.arraycopy(codeword, 0, sum, 0, count);
            flip(sum, count);
            coder.decodeGathered(code, sum, frame.payload, bytes);
            frame.combined = crc.matches(frame.header.packed(), frame.payload, frame.header.payloadBytes);
            if (frame.combined) {
                frame.status = ReceivedFrame.Status.GOOD;
                return;
            }
        }
        Kept slot = kept.get(next);
        next = (next + 1) % FRAMES;
        float[] free = slot.codeword;
        slot.codeword = codeword;
        slot.code = code;
        slot.bytes = bytes;
        codeword = free;
    }

    /** Whether a failed frame of this code and size is kept. Decoding has used up an uncoded frame's soft bits. */
    public static boolean keeps(Code code, int payloadBytes) {
        return code.rate() < 1 && !code.isRateless() && code.codedBits(payloadBytes + Crc32.BYTES) <= MAX_BITS;
    }

    /**
     * The CRC covers the header, which a repeat does not share. CRC and code are linear, so the header's part in the codeword is
     * the codeword of zeros under that header; with those bits flipped, all sendings are alike.
     */
    private void flipHeader(ReceivedFrame frame, Code code, float[] soft) {
        int bytes = frame.header.payloadBytes;
        Arrays.fill(data, 0, bytes, (byte) 0);
        crc.append(frame.header.packed(), data, bytes);
        encoders.computeIfAbsent(code, unseen -> unseen.newCodec(MAX_BITS / Byte.SIZE))
                .encode(data, bytes + Crc32.BYTES, bits);
        flip(soft, code.codedBits(bytes + Crc32.BYTES));
    }

    private void flip(float[] soft, int count) {
        for (int n = 0; n < count; n++) {
            soft[n] *= 1 - 2 * bits[n];
        }
    }

    /** By signs alone, so that a few strong bits cannot decide. Among equals the oldest wins, as it is repeated first. */
    private @Nullable Kept likest(Code code, int bytes, int count) {
        int compared = Math.min(count, COMPARED_BITS);
        Kept best = null;
        double most = DEVIATIONS * Math.sqrt(compared);
        for (int age = 0; age < FRAMES; age++) {
            Kept other = kept.get((next + age) % FRAMES);
            if (other.bytes == bytes && other.code.equals(code)) {
                int agreement = compared;
                for (int n = 0, stride = count / compared; n < compared * stride; n += stride) {
                    agreement -= 2 * (Float.floatToRawIntBits(codeword[n] * other.codeword[n]) >>> 31);
                }
                if (agreement > most) {
                    most = agreement;
                    best = other;
                }
            }
        }
        return best;
    }
}
