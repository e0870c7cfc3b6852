package lowcrest.coding;

/** One code's encoder and decoder. Bits are held one to a byte; a soft bit is ln(P(0) / P(1)). */
interface Codec {
    void encode(byte[] data, int bytes, byte[] bits);

    void decode(float[] soft, int codedBits, byte[] data, int bytes);
}
