package lowcrest.coding;

import java.util.List;
import java.util.stream.IntStream;
import lowcrest.coding.bits.CodeDefinition;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Uncoded;
import lowcrest.coding.convolutional.Puncturing;
import lowcrest.coding.ldpc.LdpcPlan;
import lowcrest.coding.nr.NrRate;
import lowcrest.fault.BadInput;

/**
 * The error-correcting codes: that of IEEE 802.11a with its puncturing, the LDPC codes of 802.11n, and those of 5G NR at any rate. There
 * is one instance of each. A new one takes the next id in the header, and needs its rows in thresholds.csv, which {@code lowcrest thresholds} writes.
 */
public final class Code {
    public static final Code NONE = new Code(0, "none", Uncoded.DEFINITION);
    public static final Code CONV_1_2 = new Code(1, "conv-1/2", new Puncturing("11"));
    public static final Code CONV_2_3 = new Code(2, "conv-2/3", new Puncturing("1110"));
    public static final Code CONV_3_4 = new Code(3, "conv-3/4", new Puncturing("111001"));
    public static final Code LDPC_1_2 = new Code(4, "ldpc-1/2", new LdpcPlan(12, 0));
    public static final Code LDPC_2_3 = new Code(5, "ldpc-2/3", new LdpcPlan(8, 0));
    public static final Code LDPC_3_4 = new Code(6, "ldpc-3/4", new LdpcPlan(6, 0));
    public static final Code LDPC_5_6 = new Code(7, "ldpc-5/6", new LdpcPlan(4, 0));

    /** With no rate named. It then has a half, unless a link chooses. */
    public static final Code NR = new Code(8, "nr", new NrRate(NrRate.STEPS / 2));

    /** NR at each rate that can be named, the lowest first. */
    public static final List<Code> NR_RATES = IntStream.rangeClosed(NrRate.LEAST_STEPS, NrRate.MOST_STEPS)
            .mapToObj(NrRate::new)
            .map(rate -> new Code(NR.id, "nr:rate=" + Math.round(1000 * rate.rate()) / 1000.0, rate))
            .toList();

    private final int id;
    private final String label;
    private final CodeDefinition definition;

    private Code(int id, String label, CodeDefinition definition) {
        this.id = id;
        this.label = label;
        this.definition = definition;
    }

    /** One for each id, in that order. */
    public static Code[] values() {
        return new Code[] {NONE, CONV_1_2, CONV_2_3, CONV_3_4, LDPC_1_2, LDPC_2_3, LDPC_3_4, LDPC_5_6, NR};
    }

    /** NR at the nearest rate that it has. */
    public static Code nr(double rate) {
        return NR_RATES.get(nrPlace(rate));
    }

    /** The place of that code in {@link #NR_RATES}. */
    public static int nrPlace(double rate) {
        return (int) Math.max(NrRate.LEAST_STEPS, Math.min(NrRate.MOST_STEPS, Math.round(rate * NrRate.STEPS)))
                - NrRate.LEAST_STEPS;
    }

    /** Its number in a header, which all rates of NR share. */
    public int id() {
        return id;
    }

    /** Whether it is NR, which fills any room with new parity where the other codes repeat their codeword. */
    public boolean isRateless() {
        return id == NR.id;
    }

    @Override
    public String toString() {
        return label;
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
            throw new BadInput(
                    isRateless()
                            ? "nr sizes its codewords from the payload; set `frame-bytes`"
                            : "only an LDPC code has a choice of codeword length, not " + label);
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
