package lowcrest.coding;

/** The error-correcting codes. */
public enum Code {
    NONE("none", ""),
    CONV_1_2("conv-1/2", "11"),
    CONV_2_3("conv-2/3", "1110"),
    CONV_3_4("conv-3/4", "111001");

    private final String label;
    /** Which of the mother code's outputs A0 B0 A1 B1 ... are sent; the patterns of IEEE 802.11a. */
    private final String puncturing;

    private final int sentPerPeriod;

    Code(String label, String puncturing) {
        this.label = label;
        this.puncturing = puncturing;
        sentPerPeriod = puncturing.replace("0", "").length();
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    public double rate() {
        return this == NONE ? 1 : puncturing.length() / 2.0 / sentPerPeriod;
    }

    /** The length of the codeword for so many bytes, tail included. */
    public int codedBits(int bytes) {
        if (this == NONE) {
            return 8 * bytes;
        }
        int outputs = 2 * (8 * bytes + Trellis.MEMORY);
        int bits = outputs / puncturing.length() * sentPerPeriod;
        for (int n = 0; n < outputs % puncturing.length(); n++) {
            bits += puncturing.charAt(n) - '0';
        }
        return bits;
    }

    /** The bare code, with no scrambler or interleaver. */
    public Codec newCodec(int maxBytes) {
        return this == NONE ? new Uncoded() : new ConvolutionalCodec(puncturing, rate(), maxBytes);
    }
}
