package lowcrest.coding.bits;

/** No code: bytes to bits, and hard decisions back. */
public final class Uncoded implements Codec {
    public static final CodeDefinition DEFINITION = new CodeDefinition() {
        @Override
        public double rate() {
            return 1;
        }

        @Override
        public int codedBits(int bytes) {
            return 8 * bytes;
        }

        @Override
        public Codec newCodec(int maxBytes) {
            return new Uncoded();
        }
    };

    private static final int CHUNK_BYTES = 256;

    private final byte[] signs = new byte[8 * CHUNK_BYTES];

    @Override
    public void encode(byte[] data, int bytes, byte[] bits) {
        Bits.unpack(data, bytes, bits);
    }

    @Override
    public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
        for (int at = 0; at < bytes; at += CHUNK_BYTES) {
            int count = Math.min(CHUNK_BYTES, bytes - at);
            Quantiser.toBytes(soft, 8 * at, 8 * count, Float.MAX_VALUE, 1, signs, 0);
            Bits.packSigns(signs, count, data, at);
        }
    }
}
