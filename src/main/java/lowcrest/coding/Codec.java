package lowcrest.coding;

/** One code's encoder and decoder. Bits are held one to a byte; a soft bit is ln(P(0) / P(1)). */
public interface Codec {
    /** {@code bits} needs room for one more than the codeword. */
    void encode(byte[] data, int bytes, byte[] bits);

    void decode(float[] soft, int codedBits, byte[] data, int bytes);
}
