package lowcrest.coding;

import java.util.EnumMap;
import java.util.Map;
import lowcrest.dsp.Arithmetic;

/**
 * Bytes to the bits that fill a run of symbols, and soft bits back: encode, repeat the codeword cyclically until the run is
 * full, scramble, interleave. Uncoded bits gain nothing from interleaving and keep their order.
 */
public final class ChannelCoder {
    /** Spaces the scrambler's starting points for consecutive seeds. */
    private static final int SCRAMBLER_STRIDE = 4099;

    private final int blockSymbols;
    private final int maxBytes;
    private final int maxChannelBits;
    private final Map<Code, Codec> codecs = new EnumMap<>(Code.class);
    private byte[] orderedBits = new byte[0];
    private float[] orderedSoft = new float[0];

    /** Buffers are made on first use, at the sizes given here, so an end that only encodes or decodes pays for only that. */
    public ChannelCoder(int blockSymbols, int maxBytes, int maxChannelBits) {
        this.blockSymbols = blockSymbols;
        this.maxBytes = maxBytes;
        this.maxChannelBits = maxChannelBits;
    }

    /** Writes {@code channelBits} bits, which must be at least the codeword's length. */
    public void encode(Code code, byte[] data, int bytes, int seed, byte[] bits, int channelBits) {
        if (orderedBits.length == 0) {
            orderedBits = new byte[maxChannelBits + 1];
        }
        int codedBits = code.codedBits(bytes);
        byte[] ordered = code == Code.NONE ? bits : orderedBits;
        codec(code).encode(data, bytes, ordered);
        for (int at = codedBits; at < channelBits; at += codedBits) {
            System.arraycopy(ordered, 0, ordered, at, Math.min(codedBits, channelBits - at));
        }
        Scrambler.scramble(ordered, channelBits, seed * SCRAMBLER_STRIDE);
        if (code != Code.NONE) {
            Interleaver.interleave(ordered, channelBits, Interleaver.step(channelBits, blockSymbols), bits);
        }
    }

    /** Undoes {@link #encode}, adding up the repeats. It may overwrite {@code soft}. */
    public void decode(Code code, float[] soft, int channelBits, int seed, byte[] data, int bytes) {
        if (orderedSoft.length == 0) {
            orderedSoft = new float[maxChannelBits];
        }
        int codedBits = code.codedBits(bytes);
        float[] ordered = code == Code.NONE ? soft : orderedSoft;
        if (code != Code.NONE) {
            Interleaver.deinterleave(soft, channelBits, Interleaver.step(channelBits, blockSymbols), ordered);
        }
        Scrambler.descramble(ordered, channelBits, seed * SCRAMBLER_STRIDE);
        for (int at = codedBits; at < channelBits; at += codedBits) {
            Arithmetic.addScaled(ordered, at, 1, ordered, 0, Math.min(codedBits, channelBits - at));
        }
        codec(code).decode(ordered, codedBits, data, bytes);
    }

    private Codec codec(Code code) {
        Codec codec = codecs.get(code);
        if (codec == null) {
            codec = code.newCodec(maxBytes);
            codecs.put(code, codec);
        }
        return codec;
    }
}
