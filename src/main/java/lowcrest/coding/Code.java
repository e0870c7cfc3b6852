package lowcrest.coding;

import org.jspecify.annotations.Nullable;

/** The error-correcting codes. */
public enum Code {
    NONE("none", ""),
    CONV_1_2("conv-1/2", "11"),
    CONV_2_3("conv-2/3", "1110"),
    CONV_3_4("conv-3/4", "111001"),
    LDPC_1_2("ldpc-1/2", 12),
    LDPC_2_3("ldpc-2/3", 8),
    LDPC_3_4("ldpc-3/4", 6),
    LDPC_5_6("ldpc-5/6", 4);

    private final String label;
    /** Which of the mother code's outputs A0 B0 A1 B1 ... are sent; the patterns of IEEE 802.11a. */
    private final String puncturing;

    private final int sentPerPeriod;

    @SuppressWarnings("ImmutableEnumChecker") // a record of two numbers
    private final @Nullable LdpcPlan plan;

    Code(String label, String puncturing) {
        this(label, puncturing, null);
    }

    Code(String label, int layers) {
        this(label, "", new LdpcPlan(layers, 0));
    }

    Code(String label, String puncturing, @Nullable LdpcPlan plan) {
        this.label = label;
        this.puncturing = puncturing;
        this.plan = plan;
        sentPerPeriod = puncturing.replace("0", "").length();
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    public boolean isLdpc() {
        return plan != null;
    }

    public double rate() {
        if (plan != null) {
            return plan.rate();
        }
        return this == NONE ? 1 : puncturing.length() / 2.0 / sentPerPeriod;
    }

    /** The length of the codeword for so many bytes, tail included; for LDPC, of all the codewords. It never falls. */
    public int codedBits(int bytes) {
        if (this == NONE) {
            return 8 * bytes;
        } else if (plan != null) {
            return 8 * bytes + plan.parityBits(bytes);
        }
        int outputs = 2 * (8 * bytes + Trellis.MEMORY);
        int bits = outputs / puncturing.length() * sentPerPeriod;
        for (int n = 0; n < outputs % puncturing.length(); n++) {
            bits += puncturing.charAt(n) - '0';
        }
        return bits;
    }

    /** The most bytes whose codeword fits in so many bits, or 0. */
    public int capacityBytes(int codedBits) {
        int bytes = (int) ((codedBits + 1L) * rate() / 8);
        while (bytes > 0 && codedBits(bytes) > codedBits) {
            bytes--;
        }
        return bytes;
    }

    /** The bare code, with no scrambler or interleaver. */
    public Codec newCodec(int maxBytes) {
        if (plan != null) {
            return new LdpcCodec(plan, maxBytes);
        }
        return this == NONE ? new Uncoded() : new ConvolutionalCodec(puncturing, rate(), maxBytes);
    }
}
