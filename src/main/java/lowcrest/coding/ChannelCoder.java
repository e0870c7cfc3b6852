package lowcrest.coding;

import java.util.HashMap;
import java.util.Map;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Interleaver;
import lowcrest.coding.bits.Quantiser;
import lowcrest.coding.bits.Scrambler;
import lowcrest.coding.nr.NrCodec;
import lowcrest.dsp.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to the bits that fill a run of symbols, and soft bits back: encode, repeat the codeword cyclically until the run is
 * full, scramble, interleave. Uncoded bits gain nothing from interleaving and keep their order. NR fills the run with
 * parity in place of repeats, and is interleaved within each plane of a constellation, which leaves its data on the most reliable bits.
 */
public final class ChannelCoder {
    /** Soft bits are {@linkplain #hold held} in bytes, with so many steps to one unit. */
    public static final int HELD_STEPS = 8;

    /** Spaces the scrambler's starting points for consecutive seeds. */
    private static final int SCRAMBLER_STRIDE = 4099;

    private final Interleaver interleaver;
    private final int codewordBits;
    private final int maxBytes;
    private final int maxChannelBits;
    private final Map<Code, Codec> codecs = new HashMap<>();
    private @Nullable NrCodec stream;
    private int planes = 1;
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

    /** Says what the bits are mapped to from now on. Only NR needs to know. */
    public void mapTo(Constellations constellations) {
        planes = constellations instanceof Modulation modulation ? modulation.bits() : 1;
    }

    /** Writes the next {@code channelBits} of an NR payload, whose first sending had {@code firstBits}, and all so far {@code sentBits}. */
    public void encodeIncrement(
            byte[] data, int bytes, int firstBits, int sentBits, int seed, byte[] bits, int channelBits) {
        stream().encode(data, bytes, firstBits, sentBits, orderedBits(), channelBits);
        Scrambler.scramble(orderedBits, channelBits, seed * SCRAMBLER_STRIDE);
        interleaver.interleave(orderedBits, channelBits, planes, bits);
    }

    /** Adds the soft bits of one sending of an NR payload to those that are held of its stream, after the first {@code heldBits}. */
    public void hold(float[] soft, int channelBits, int seed, byte[] held, int heldBits) {
        orderSending(soft, channelBits, seed);
        Quantiser.toBytes(orderedSoft, 0, channelBits, HELD_STEPS, Byte.MAX_VALUE, held, heldBits);
    }

    /** Decodes all that is held of an NR payload, whose first sending had {@code firstBits}. */
    public void decodeHeld(byte[] held, int heldBits, int firstBits, byte[] data, int bytes) {
        float[] ordered = orderedSoft();
        for (int n = 0; n < heldBits; n++) {
            ordered[n] = held[n] * (1f / HELD_STEPS);
        }
        stream().decode(ordered, heldBits, firstBits, data, bytes);
    }

    /** Writes {@code channelBits} bits, which must be at least the codeword's length. */
    public void encode(Code code, byte[] data, int bytes, int seed, byte[] bits, int channelBits) {
        if (code.isRateless()) {
            encodeIncrement(data, bytes, channelBits, 0, seed, bits, channelBits);
            return;
        }
        int codedBits = code.codedBits(bytes);
        byte[] ordered = code == Code.NONE ? bits : orderedBits();
        codec(code).encode(data, bytes, ordered);
        repeat(ordered, codedBits, channelBits);
        Scrambler.scramble(ordered, channelBits, seed * SCRAMBLER_STRIDE);
        if (code != Code.NONE) {
            interleaver.interleave(ordered, channelBits, bits);
        }
    }

    /** Undoes {@link #encode}, adding up the repeats. It may overwrite {@code soft}. */
    public void decode(Code code, float[] soft, int channelBits, int seed, byte[] data, int bytes) {
        if (code.isRateless()) {
            orderSending(soft, channelBits, seed);
            stream().decode(orderedSoft, channelBits, channelBits, data, bytes);
            return;
        }
        float[] ordered = code == Code.NONE ? soft : orderedSoft();
        order(code, soft, channelBits, seed, bytes, ordered);
        codec(code).decode(ordered, code.codedBits(bytes), data, bytes);
    }

    /**
     * The first half of {@link #decode}, for any code but NR: the soft bits of the codeword, at the start of {@code codeword}. Those of two frames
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
        if (code.isRateless()) {
            stream().beliefs(orderedSoft, channelBits, orderedBeliefs);
        } else if (codec(code).beliefs(orderedSoft, bytes, orderedBeliefs)) {
            repeat(orderedBeliefs, code.codedBits(bytes), channelBits);
        } else {
            return false;
        }
        Scrambler.descramble(orderedBeliefs, channelBits, seed * SCRAMBLER_STRIDE);
        interleaver.interleave(orderedBeliefs, channelBits, code.isRateless() ? planes : 1, soft);
        return true;
    }

    private void orderSending(float[] soft, int channelBits, int seed) {
        interleaver.deinterleave(soft, channelBits, planes, orderedSoft());
        Scrambler.descramble(orderedSoft, channelBits, seed * SCRAMBLER_STRIDE);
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

    private byte[] orderedBits() {
        if (orderedBits.length == 0) {
            orderedBits = new byte[maxChannelBits];
        }
        return orderedBits;
    }

    private NrCodec stream() {
        if (stream == null) {
            stream = new NrCodec(maxBytes, maxChannelBits);
        }
        return stream;
    }
}
