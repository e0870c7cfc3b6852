package lowcrest.coding.bits;

/** CRC-16/IBM-3740: polynomial 0x1021, register preset to ones, most significant bit first. */
public final class Crc16 {
    public static final int BYTES = 2;

    private Crc16() {}

    /** Writes the checksum of the first {@code length} bytes after them. */
    public static void append(byte[] data, int length) {
        BigEndian.write(data, length, BYTES, of(data, length));
    }

    /** Whether the first {@code length} bytes are followed by their checksum. */
    public static boolean matches(byte[] data, int length) {
        return of(data, length + BYTES) == 0;
    }

    public static int of(byte[] data, int length) {
        int crc = 0xFFFF;
        for (int n = 0; n < length; n++) {
            crc ^= (data[n] & 0xFF) << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x11021;
            }
        }
        return crc;
    }
}
