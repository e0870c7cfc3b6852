package lowcrest.coding;

import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Uncoded;
import lowcrest.coding.convolutional.ConvolutionalCodec;
import lowcrest.coding.convolutional.Puncturing;
import lowcrest.coding.convolutional.Trellis;
import lowcrest.coding.ldpc.LdpcCodec;
import lowcrest.coding.ldpc.LdpcPlan;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/** The error-correcting codes: that of IEEE 802.11a with its puncturing, and the LDPC codes of 802.11n. */
@SuppressWarnings("ImmutableEnumChecker") // the fields never change
public enum Code {
    NONE("none", null, null),
    CONV_1_2("conv-1/2", new Puncturing("11"), null),
    CONV_2_3("conv-2/3", new Puncturing("1110"), null),
    CONV_3_4("conv-3/4", new Puncturing("111001"), null),
    LDPC_1_2("ldpc-1/2", null, new LdpcPlan(12, 0)),
    LDPC_2_3("ldpc-2/3", null, new LdpcPlan(8, 0)),
    LDPC_3_4("ldpc-3/4", null, new LdpcPlan(6, 0)),
    LDPC_5_6("ldpc-5/6", null, new LdpcPlan(4, 0));

    private final String label;
    private final @Nullable Puncturing puncturing;
    private final @Nullable LdpcPlan plan;

    Code(String label, @Nullable Puncturing puncturing, @Nullable LdpcPlan plan) {
        this.label = label;
        this.puncturing = puncturing;
        this.plan = plan;
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    public boolean isLdpc() {
        return plan != null;
    }

    public double rate() {
        return plan != null ? plan.rate() : puncturing != null ? puncturing.rate() : 1;
    }

    /** The length of the codeword for so many bytes, tail included; for LDPC, of all the codewords. It never falls. */
    public int codedBits(int bytes) {
        if (puncturing != null) {
            return puncturing.sentOf(2 * (8 * bytes + Trellis.MEMORY));
        }
        return 8 * bytes + (plan != null ? plan.parityBits(bytes) : 0);
    }

    /** The most bytes whose codeword fits in so many bits, or 0. */
    public int capacityBytes(int codedBits) {
        int bytes = (int) ((codedBits + 1L) * rate() / 8);
        while (bytes > 0 && codedBits(bytes) > codedBits) {
            bytes--;
        }
        return bytes;
    }

    /** Refuses a length that is not one of this LDPC code's. */
    public void checkCodewordBits(int codewordBits) {
        wholeCodewordBytes(codewordBits, 1);
    }

    /** The fewest bytes, from {@code leastBytes} up, that fill LDPC codewords of this length with none shortened. */
    public int wholeCodewordBytes(int codewordBits, int leastBytes) {
        if (plan == null) {
            throw new BadInput("only an LDPC code has a choice of codeword length, not " + label);
        }
        return new LdpcPlan(plan.layers(), codewordBits).wholeBytes(leastBytes);
    }

    /** The bare code, with no scrambler or interleaver. */
    public Codec newCodec(int maxBytes) {
        return newCodec(maxBytes, 0);
    }

    Codec newCodec(int maxBytes, int codewordBits) {
        if (plan != null) {
            return new LdpcCodec(new LdpcPlan(plan.layers(), codewordBits), maxBytes);
        }
        return puncturing != null ? new ConvolutionalCodec(puncturing, maxBytes) : new Uncoded();
    }
}
