package lowcrest.coding.nr;

import lowcrest.coding.bits.CodeDefinition;
import lowcrest.coding.bits.Codec;

/**
 * The NR codes at a rate of {@code steps} in {@link #STEPS}. The rate only sizes a frame: the code fills whatever room that has.
 */
public record NrRate(int steps) implements CodeDefinition {
    public static final int STEPS = 120;
    public static final int LEAST_STEPS = 6;
    public static final int MOST_STEPS = 111;

    /** A short codeword cannot recover its hidden columns without the whole parity of its core, which this leaves room for. */
    private static final int LEAST_SPARE_BITS = 96;

    @Override
    public double rate() {
        return (double) steps / STEPS;
    }

    @Override
    public int codedBits(int bytes) {
        return Math.max((8 * bytes * STEPS + steps - 1) / steps, 8 * bytes + Math.min(4 * bytes, LEAST_SPARE_BITS));
    }

    @Override
    public Codec newCodec(int maxBytes) {
        NrCodec stream = new NrCodec(maxBytes, codedBits(maxBytes));
        return new Codec() {
            @Override
            public void encode(byte[] data, int bytes, byte[] bits) {
                stream.encode(data, bytes, codedBits(bytes), 0, bits, codedBits(bytes));
            }

            @Override
            public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
                stream.decode(soft, codedBits, codedBits, data, bytes);
            }

            @Override
            public boolean beliefs(float[] soft, int bytes, float[] beliefs) {
                stream.beliefs(soft, codedBits(bytes), beliefs);
                return true;
            }
        };
    }

    @Override
    public boolean isIterative() {
        return true;
    }
}
