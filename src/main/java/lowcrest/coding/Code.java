package lowcrest.coding;

import lowcrest.coding.bits.CodeDefinition;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Uncoded;
import lowcrest.coding.convolutional.Puncturing;
import lowcrest.coding.ldpc.LdpcPlan;
import lowcrest.fault.BadInput;

/**
 * The error-correcting codes: that of IEEE 802.11a with its puncturing, and the LDPC codes of 802.11n. A code's place here is its
 * id in the header, so a new one goes at the end. It also needs its rows in thresholds.csv, which {@code lowcrest thresholds} writes.
 */
@SuppressWarnings("ImmutableEnumChecker") // a definition never changes
public enum Code {
    NONE("none", Uncoded.DEFINITION),
    CONV_1_2("conv-1/2", new Puncturing("11")),
    CONV_2_3("conv-2/3", new Puncturing("1110")),
    CONV_3_4("conv-3/4", new Puncturing("111001")),
    LDPC_1_2("ldpc-1/2", new LdpcPlan(12, 0)),
    LDPC_2_3("ldpc-2/3", new LdpcPlan(8, 0)),
    LDPC_3_4("ldpc-3/4", new LdpcPlan(6, 0)),
    LDPC_5_6("ldpc-5/6", new LdpcPlan(4, 0));

    private final String label;
    private final CodeDefinition definition;

    Code(String label, CodeDefinition definition) {
        this.label = label;
        this.definition = definition;
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    /** See {@link CodeDefinition#isIterative}. */
    public boolean isIterative() {
        return definition.isIterative();
    }

    public double rate() {
        return definition.rate();
    }

    /** The length of all the codewords for so many bytes, tail included. It never falls as the bytes grow. */
    public int codedBits(int bytes) {
        return definition.codedBits(bytes);
    }

    /** The most bytes whose codeword fits in so many bits, or 0. */
    public int capacityBytes(int codedBits) {
        int bytes = (int) ((codedBits + 1L) * rate() / 8);
        while (bytes > 0 && codedBits(bytes) > codedBits) {
            bytes--;
        }
        return bytes;
    }

    /** The length of its longest codeword; 0 if it has no choice of lengths. */
    public int longestCodewordBits() {
        return definition.longestCodewordBits();
    }

    /** Refuses a length that is not one of this code's. */
    public void checkCodewordBits(int codewordBits) {
        wholeCodewordBytes(codewordBits, 1);
    }

    /** The fewest bytes, from {@code leastBytes} up, that fill codewords of this length with none shortened. */
    public int wholeCodewordBytes(int codewordBits, int leastBytes) {
        if (longestCodewordBits() == 0) {
            throw new BadInput("only an LDPC code has a choice of codeword length, not " + label);
        }
        return definition.withCodewordBits(codewordBits).wholeBytes(leastBytes);
    }

    /** The bare code, with no scrambler or interleaver. */
    public Codec newCodec(int maxBytes) {
        return definition.newCodec(maxBytes);
    }

    Codec newCodec(int maxBytes, int codewordBits) {
        return definition.withCodewordBits(codewordBits).newCodec(maxBytes);
    }
}
