package lowcrest.coding;

import java.util.EnumMap;
import java.util.Map;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Interleaver;
import lowcrest.coding.bits.Scrambler;
import lowcrest.dsp.Arithmetic;

/**
 * Bytes to the bits that fill a run of symbols, and soft bits back: encode, repeat the codeword cyclically until the run is
 * full, scramble, interleave. Uncoded bits gain nothing from interleaving and keep their order.
 */
public final class ChannelCoder {
    /** Spaces the scrambler's starting points for consecutive seeds. */
    private static final int SCRAMBLER_STRIDE = 4099;

    private final Interleaver interleaver;
    private final int codewordBits;
    private final int maxBytes;
    private final int maxChannelBits;
    private final Map<Code, Codec> codecs = new EnumMap<>(Code.class);
    private byte[] orderedBits = new byte[0];
    private float[] orderedSoft = new float[0];
    private float[] orderedBeliefs = new float[0];

    /** Buffers are made on first use, at the sizes given here, so an end that only encodes or decodes pays for only that. */
    public ChannelCoder(int blockSymbols, int maxBytes, int maxChannelBits) {
        this(blockSymbols, maxBytes, maxChannelBits, 0);
    }

    /** For studies of one length of LDPC codeword, on payloads of {@link Code#wholeCodewordBytes}; with 0 it codes as frames do. */
    public ChannelCoder(int blockSymbols, int maxBytes, int maxChannelBits, int codewordBits) {
        interleaver = new Interleaver(blockSymbols, maxChannelBits);
        this.codewordBits = codewordBits;
        this.maxBytes = maxBytes;
        this.maxChannelBits = maxChannelBits;
    }

    /** Writes {@code channelBits} bits, which must be at least the codeword's length. */
    public void encode(Code code, byte[] data, int bytes, int seed, byte[] bits, int channelBits) {
        if (orderedBits.length == 0) {
            orderedBits = new byte[maxChannelBits];
        }
        int codedBits = code.codedBits(bytes);
        byte[] ordered = code == Code.NONE ? bits : orderedBits;
        codec(code).encode(data, bytes, ordered);
        repeat(ordered, codedBits, channelBits);
        Scrambler.scramble(ordered, channelBits, seed * SCRAMBLER_STRIDE);
        if (code != Code.NONE) {
            interleaver.interleave(ordered, channelBits, bits);
        }
    }

    /** Undoes {@link #encode}, adding up the repeats. It may overwrite {@code soft}. */
    public void decode(Code code, float[] soft, int channelBits, int seed, byte[] data, int bytes) {
        float[] ordered = code == Code.NONE ? soft : orderedSoft();
        order(code, soft, channelBits, seed, bytes, ordered);
        codec(code).decode(ordered, code.codedBits(bytes), data, bytes);
    }

    /**
     * The first half of {@link #decode}: the soft bits of the codeword, at the start of {@code codeword}. Those of two frames
     * with the same code and bytes may be added. It leaves {@code soft} as it is, and ends what {@link #beliefs} can tell.
     */
    public void gather(Code code, float[] soft, int channelBits, int seed, int bytes, float[] codeword) {
        float[] ordered = orderedSoft();
        if (code == Code.NONE) {
            System.arraycopy(soft, 0, ordered, 0, channelBits);
        }
        order(code, soft, channelBits, seed, bytes, ordered);
        System.arraycopy(ordered, 0, codeword, 0, code.codedBits(bytes));
    }

    /** The second half of {@link #decode}. It leaves {@code codeword} as it is. */
    public void decodeGathered(Code code, float[] codeword, byte[] data, int bytes) {
        System.arraycopy(codeword, 0, orderedSoft(), 0, code.codedBits(bytes));
        codec(code).decode(orderedSoft, code.codedBits(bytes), data, bytes);
    }

    /**
     * Writes to {@code soft} what the last decode, of this code and size, came to believe of every channel bit: its
     * a-posteriori ln(P(0) / P(1)), in the input's scale. The bits of a codeword that met its checks are at least 30 in size.
     *
     * @return false, with nothing written, for a code that gives no beliefs
     */
    public boolean beliefs(Code code, int bytes, int seed, float[] soft, int channelBits) {
        if (orderedBeliefs.length == 0) {
            orderedBeliefs = new float[maxChannelBits];
        }
        if (!codec(code).beliefs(orderedSoft, bytes, orderedBeliefs)) {
            return false;
        }
        repeat(orderedBeliefs, code.codedBits(bytes), channelBits);
        Scrambler.descramble(orderedBeliefs, channelBits, seed * SCRAMBLER_STRIDE);
        interleaver.interleave(orderedBeliefs, channelBits, soft);
        return true;
    }

    /** Uncoded bits must be in {@code ordered} already. */
    private void order(Code code, float[] soft, int channelBits, int seed, int bytes, float[] ordered) {
        int codedBits = code.codedBits(bytes);
        if (code != Code.NONE) {
            interleaver.deinterleave(soft, channelBits, ordered);
        }
        Scrambler.descramble(ordered, channelBits, seed * SCRAMBLER_STRIDE);
        for (int at = codedBits; at < channelBits; at += codedBits) {
            Arithmetic.addScaled(ordered, at, 1, ordered, 0, Math.min(codedBits, channelBits - at));
        }
    }

    /** Fills an array of any type with copies of its start. */
    private static void repeat(Object array, int period, int count) {
        for (int at = period; at < count; at += period) {
            System.arraycopy(array, 0, array, at, Math.min(period, count - at));
        }
    }

    private float[] orderedSoft() {
        if (orderedSoft.length == 0) {
            orderedSoft = new float[maxChannelBits];
        }
        return orderedSoft;
    }

    private Codec codec(Code code) {
        Codec codec = codecs.get(code);
        if (codec == null) {
            codec = code.newCodec(maxBytes, codewordBits);
            codecs.put(code, codec);
        }
        return codec;
    }
}
