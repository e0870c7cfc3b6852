package lowcrest.coding;

/** No code: bytes to bits, and hard decisions back. */
final class Uncoded implements Codec {
    @Override
    public void encode(byte[] data, int bytes, byte[] bits) {
        for (int n = 0; n < bytes; n++) {
            for (int k = 0; k < 8; k++) {
                bits[8 * n + k] = (byte) ((data[n] >> (7 - k)) & 1);
            }
        }
    }

    @Override
    public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
        for (int n = 0; n < bytes; n++) {
            int value = 0;
            for (int k = 0; k < 8; k++) {
                value = (value << 1) | (Float.floatToRawIntBits(soft[8 * n + k]) >>> 31);
            }
            data[n] = (byte) value;
        }
    }
}
