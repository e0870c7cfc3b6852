package lowcrest.coding.bits;

/** Unsigned fields of whole bytes or of bits, most significant first. */
public final class BigEndian {
    private BigEndian() {}

    public static long read(byte[] data, int at, int bytes) {
        long value = 0;
        for (int n = 0; n < bytes; n++) {
            value = (value << 8) | (data[at + n] & 0xFF);
        }
        return value;
    }

    public static void write(byte[] data, int at, int bytes, long value) {
        for (int n = 0; n < bytes; n++) {
            data[at + n] = (byte) (value >> (8 * (bytes - 1 - n)));
        }
    }

    public static int bit(byte[] data, int index) {
        return (data[index >> 3] >> (~index & 7)) & 1;
    }

    public static void setBit(byte[] data, int index, int bit) {
        int shift = ~index & 7;
        data[index >> 3] = (byte) ((data[index >> 3] & ~(1 << shift)) | (bit << shift));
    }
}
