package lowcrest.coding.bits;

import java.util.zip.CRC32;

/** The CRC-32 of IEEE 802.3, stored after the data, most significant byte first. */
public final class Crc32 {
    public static final int BYTES = 4;

    private static final byte[] NO_CONTEXT = {};

    private final CRC32 crc = new CRC32();

    /** Writes after {@code data} the checksum of {@code context}, which is not stored with it, and the data. */
    public void append(byte[] context, byte[] data, int length) {
        BigEndian.write(data, length, BYTES, of(context, data, length));
    }

    public boolean matches(byte[] context, byte[] data, int length) {
        return BigEndian.read(data, length, BYTES) == of(context, data, length);
    }

    /** For a checksum stored least significant byte first, as IEEE 802 frames have it. */
    public boolean matchesFcs(byte[] data, int length) {
        return Integer.reverseBytes((int) BigEndian.read(data, length, BYTES)) == (int) of(NO_CONTEXT, data, length);
    }

    private long of(byte[] context, byte[] data, int length) {
        crc.reset();
        crc.update(context, 0, context.length);
        crc.update(data, 0, length);
        return crc.getValue();
    }
}
