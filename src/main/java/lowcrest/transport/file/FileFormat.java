package lowcrest.transport.file;

import java.util.List;
import lowcrest.coding.bits.BigEndian;

/**
 * How a file travels. Each datagram stands alone, so they may arrive in any order.
 *
 * <pre>
 *   a piece   1 | offset (5) | bytes
 *   the end   2 | size (5)   | SHA-256 (32)
 *   a call    3 | from (5)   | identity (32)
 *   a note    status (1), and in answer to a call:  from (5) | next (5) | start (5), end (5) of each part held
 * </pre>
 *
 * A file's identity is its SHA-256, and a stream's is random. A call asks which parts the receiver holds from an offset on; if
 * the note has no room for them all, {@code next} is where to ask from, and otherwise 0.
 */
final class FileFormat {
    static final int PIECE = 1;
    static final int END = 2;
    static final int CALL = 3;
    static final int POSITION_BYTES = 5;
    static final int HEAD = 1 + POSITION_BYTES;
    static final int RANGE_BYTES = 2 * POSITION_BYTES;
    static final int ANSWER_HEAD = 1 + 2 * POSITION_BYTES;
    static final int DIGEST_BYTES = 32;
    static final long MAX_FILE_BYTES = (1L << (8 * POSITION_BYTES)) - 1;

    /** In the order of their values in a note. */
    static final List<FileReceiver.Status> STATUSES = List.of(
            FileReceiver.Status.INCOMPLETE,
            FileReceiver.Status.DELIVERED,
            FileReceiver.Status.MISMATCH,
            FileReceiver.Status.UNSTORABLE);

    private FileFormat() {}

    static long position(byte[] data, int at) {
        return BigEndian.read(data, at, POSITION_BYTES);
    }

    static void putPosition(byte[] data, int at, long position) {
        BigEndian.write(data, at, POSITION_BYTES, position);
    }
}
