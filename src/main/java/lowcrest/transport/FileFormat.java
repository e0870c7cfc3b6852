package lowcrest.transport;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * How a file travels as datagrams. Each stands alone, so they may arrive in any order.
 *
 * <pre>
 *   1 | offset (5) | bytes           a piece
 *   2 | size (5)   | SHA-256 (32)    the end
 * </pre>
 */
final class FileFormat {
    static final int PIECE = 1;
    static final int END = 2;
    static final int POSITION_BYTES = 5;
    static final int HEAD = 1 + POSITION_BYTES;
    static final int DIGEST_BYTES = 32;
    static final long MAX_FILE_BYTES = (1L << (8 * POSITION_BYTES)) - 1;

    private FileFormat() {}

    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }
}
