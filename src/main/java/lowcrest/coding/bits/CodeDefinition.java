package lowcrest.coding.bits;

/** One code of a family, at one rate: its sizes, its codec, and what the rest of the modem may expect of it. */
public interface CodeDefinition {
    double rate();

    /** The length of all the codewords for so many bytes, tail included. It must never fall as the bytes grow. */
    int codedBits(int bytes);

    /** The bare code, with no scrambler or interleaver. */
    Codec newCodec(int maxBytes);

    /** Whether it is decoded iteratively. Such a code works near capacity, fails steeply, and gives {@link Codec#beliefs}. */
    default boolean isIterative() {
        return false;
    }

    /** The length of its longest codeword; 0 if a payload of any size is one codeword. */
    default int longestCodewordBits() {
        return 0;
    }

    /** This code with every codeword of one length, for studies. */
    default CodeDefinition withCodewordBits(int bits) {
        return this;
    }

    /** The fewest bytes, from {@code leastBytes} up, that fill whole codewords with none shortened. */
    default int wholeBytes(int leastBytes) {
        return leastBytes;
    }
}
