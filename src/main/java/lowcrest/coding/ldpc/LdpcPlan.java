package lowcrest.coding.ldpc;

import lowcrest.coding.bits.CodeDefinition;
import lowcrest.coding.bits.Codec;

/**
 * How a payload is shared among LDPC codewords, from its size alone. Every codeword is shortened alike, and loses as much
 * of its parity as keeps the nominal rate, but never more than a quarter.
 *
 * @param layers the matrix's rows of blocks, which set the rate
 * @param fixedLength the codewords' length, or 0 to suit it to the payload as frames do
 */
public record LdpcPlan(int layers, int fixedLength) implements CodeDefinition {
    private static final int SHORTEST = 648;

    @Override
    public int codedBits(int bytes) {
        return 8 * bytes + parityBits(bytes);
    }

    @Override
    public Codec newCodec(int maxBytes) {
        return new LdpcCodec(this, maxBytes);
    }

    @Override
    public boolean isIterative() {
        return true;
    }

    @Override
    public int longestCodewordBits() {
        return 3 * SHORTEST;
    }

    @Override
    public LdpcPlan withCodewordBits(int bits) {
        return new LdpcPlan(layers, bits);
    }

    @Override
    public double rate() {
        return 1 - (double) layers / LdpcMatrix.COLUMNS;
    }

    /** The longest, unless the payload would leave much of it empty. */
    int length(int bytes) {
        if (fixedLength != 0) {
            return fixedLength;
        }
        return switch (ceilDiv(8 * bytes, dataBits(SHORTEST))) {
            case 0, 1 -> SHORTEST;
            case 2, 4, 7, 10 -> 2 * SHORTEST;
            default -> 3 * SHORTEST;
        };
    }

    int codewords(int bytes) {
        return ceilDiv(8 * bytes, dataBits(length(bytes)));
    }

    /** Those that are sent, of all codewords together. */
    public int parityBits(int bytes) {
        int length = length(bytes);
        int nominal = ceilDiv(8 * bytes * layers, LdpcMatrix.COLUMNS - layers);
        return Math.max(nominal, codewords(bytes) * ceilDiv(3 * (length - dataBits(length)), 4));
    }

    @Override
    public int wholeBytes(int leastBytes) {
        LdpcMatrix matrix = LdpcMatrix.of(layers, fixedLength);
        int dataBits = matrix.dataColumns * matrix.size;
        int unit = dataBits / Math.min(8, Integer.lowestOneBit(dataBits));
        return ceilDiv(leastBytes, unit) * unit;
    }

    private int dataBits(int length) {
        return length / LdpcMatrix.COLUMNS * (LdpcMatrix.COLUMNS - layers);
    }

    /** How many of {@code total} bits go to the codewords before this one. */
    static int before(int codeword, int codewords, int total) {
        return (int) ((long) total * codeword / codewords);
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }
}
