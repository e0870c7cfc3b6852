package lowcrest.coding.nr;

import java.util.Arrays;
import lowcrest.coding.bits.Bits;
import lowcrest.coding.bits.SoftSizes;
import lowcrest.dsp.VectorLanes;
import org.jspecify.annotations.Nullable;

/**
 * A payload as an endless stream of coded bits, data first: see {@link Segmentation}. Any start of the stream is a codeword of
 * that rate, and what follows lowers the rate. The length of the first sending picks the base graph.
 */
public final class NrCodec {
    /** Added to the size of every bit of a codeword that met its checks. */
    private static final float SURE = 30;

    private static final int RUN = Segmentation.RUN;
    private static final int WORD_BITS = BaseGraph.MAX_COLUMNS * BaseGraph.MAX_LIFTING;

    private final Segmentation code = new Segmentation();
    private final NrEncoder encoder = new NrEncoder();
    private final SoftSizes sizes = new SoftSizes();
    private final byte[] wordBits = new byte[WORD_BITS];
    private final short[] word = new short[WORD_BITS];
    private final byte[] dataBits;
    private final boolean[] passed;
    private final int maxBits;
    private @Nullable NrDecoder decoder;

    /** What the last decode believes of each bit of its stream. */
    private short[] believed = new short[0];

    private float scale = 1;

    /** For streams of up to {@code maxBits}. The decoder is made on first use. */
    public NrCodec(int maxBytes, int maxBits) {
        this.maxBits = maxBits;
        passed = new boolean[8 * maxBytes / (BaseGraph.SECOND.dataColumns * BaseGraph.MAX_LIFTING) + 1];
        dataBits = new byte[8 * maxBytes + passed.length];
    }

    /** Writes {@code count} bits of the stream, starting with number {@code from}. */
    public void encode(byte[] data, int bytes, int firstBits, int from, byte[] bits, int count) {
        code.set(8 * bytes, firstBits);
        Bits.unpack(data, bytes, dataBits);
        Arrays.fill(dataBits, 8 * bytes, code.codewords * code.dataBits, (byte) 0);
        int end = from + count;
        int rows = code.rows(end);
        int bufferBits = code.bufferBits();
        for (int codeword = 0; codeword < code.codewords; codeword++) {
            System.arraycopy(dataBits, codeword * code.dataBits, wordBits, 0, code.dataBits);
            Arrays.fill(wordBits, code.dataBits, code.parityStart(), (byte) 0);
            encoder.encode(code, rows, wordBits);
            System.arraycopy(wordBits, code.parityStart(), wordBits, code.dataBits, rows * code.size);
            for (int at = codeword * RUN, taken = 0; at < end; at += code.stride(), taken += RUN) {
                for (int n = Math.max(at, from), length; n < Math.min(at + RUN, end); n += length) {
                    int place = (taken + n - at) % bufferBits;
                    length = Math.min(Math.min(at + RUN, end) - n, bufferBits - place);
                    System.arraycopy(wordBits, code.hiddenBits() + place, bits, n - from, length);
                }
            }
        }
    }

    /** Decodes the first {@code count} soft bits of the stream, and leaves them as they are. */
    public void decode(float[] soft, int count, int firstBits, byte[] data, int bytes) {
        if (decoder == null) {
            decoder = new NrDecoder();
            believed = new short[maxBits];
        }
        code.set(8 * bytes, firstBits);
        int rows = code.rows(count);
        scale = BoxPlus.STEPS * correction(soft, count, 8f * bytes / count);
        for (int codeword = 0; codeword < code.codewords; codeword++) {
            gather(soft, count, codeword, rows);
            System.arraycopy(word, code.dataBits, word, code.parityStart(), rows * code.size);
            Arrays.fill(word, code.dataBits, code.parityStart(), NrDecoder.KNOWN);
            passed[codeword] = decoder.decode(code, rows, word);
            System.arraycopy(word, code.parityStart(), word, code.dataBits, rows * code.size);
            scatter(count, codeword);
            for (int n = 0, at = codeword * code.dataBits; n < code.dataBits; n++) {
                dataBits[at + n] = (byte) (word[n] >> 8);
            }
        }
        Bits.packSigns(dataBits, bytes, data, 0);
    }

    /** Writes the a-posteriori soft bits of the last decode. What the checks said is added to its input, which so keeps its size. */
    public void beliefs(float[] soft, int count, float[] beliefs) {
        float step = 1 / scale;
        float margin = SURE * BoxPlus.STEPS * step;
        for (int at = 0; at < count; at += RUN) {
            int end = Math.min(count, at + RUN);
            if (passed[at / RUN % code.codewords]) {
                for (int n = at; n < end; n++) {
                    beliefs[n] = ((believed[n] >> 31) | 1) * (Math.abs(soft[n]) + margin);
                }
            } else {
                for (int n = at; n < end; n++) {
                    beliefs[n] = soft[n] + (believed[n] - quantised(soft[n], 0)) * step;
                }
            }
        }
    }

    /** Soft bits are taken at their word, unless even the weak ones are so sure that the input's limit would make all alike. */
    private float correction(float[] soft, int count, float rate) {
        sizes.sample(soft, count);
        return Math.min(1, 6 / sizes.quantile(0.6 * Math.max(0.05, 1 - rate)));
    }

    /** Adds up a codeword's soft bits, with its parity straight after its data. */
    private void gather(float[] soft, int count, int codeword, int rows) {
        Arrays.fill(word, 0, code.dataBits + rows * code.size, (short) 0);
        int bufferBits = code.bufferBits();
        for (int at = codeword * RUN, taken = 0; at < count; at += code.stride(), taken += RUN) {
            for (int n = at, length; n < Math.min(at + RUN, count); n += length) {
                int place = (taken + n - at) % bufferBits;
                length = Math.min(Math.min(at + RUN, count) - n, bufferBits - place);
                for (int k = 0, to = code.hiddenBits() + place; k < length; k++) {
                    word[to + k] = quantised(soft[n + k], word[to + k]);
                }
            }
        }
    }

    private void scatter(int count, int codeword) {
        int bufferBits = code.bufferBits();
        for (int at = codeword * RUN, taken = 0; at < count; at += code.stride(), taken += RUN) {
            for (int n = at, length; n < Math.min(at + RUN, count); n += length) {
                int place = (taken + n - at) % bufferBits;
                length = Math.min(Math.min(at + RUN, count) - n, bufferBits - place);
                System.arraycopy(word, code.hiddenBits() + place, believed, n, length);
            }
        }
    }

    /** A soft bit in steps, added to what is held; it rounds and limits as {@link lowcrest.coding.bits.Quantiser} does. */
    private short quantised(float soft, int held) {
        int whole = Float.floatToRawIntBits(soft * scale + held + VectorLanes.ROUNDER);
        return (short) Math.max(
                VectorLanes.ROUNDER_BITS - NrDecoder.MAX_INPUT,
                Math.min(VectorLanes.ROUNDER_BITS + NrDecoder.MAX_INPUT, whole));
    }
}
