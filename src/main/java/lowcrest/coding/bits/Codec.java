package lowcrest.coding.bits;

/** One code's encoder and decoder. Bits are held one to a byte; a soft bit is ln(P(0) / P(1)). */
public interface Codec {
    void encode(byte[] data, int bytes, byte[] bits);

    /** Leaves {@code soft} as it is. */
    void decode(float[] soft, int codedBits, byte[] data, int bytes);

    /** Writes the a-posteriori soft bits of the last decode, whose input was {@code soft}; false if the code has none. */
    default boolean beliefs(float[] soft, int bytes, float[] beliefs) {
        return false;
    }
}
