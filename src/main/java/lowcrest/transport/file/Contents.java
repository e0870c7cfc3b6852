package lowcrest.transport.file;

import java.io.IOException;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/** The bytes that a {@link FileSender} sends. */
abstract class Contents {
    static final int END = -1;
    static final int READ_BYTES = 1 << 16;

    /** Tells these bytes from all others. The constructor of each kind sets it. */
    byte[] identity = {};

    /** How many bytes have been read so far. */
    long size;

    /** Null until everything has been read. */
    volatile byte @Nullable [] sha256;

    /** Copies up to {@code most} bytes, and returns how many: 0 if none have come yet, or {@link #END}. */
    abstract int read(long position, byte[] to, int at, int most) throws IOException;

    static void checkSize(long bytes) {
        if (bytes > FileFormat.MAX_FILE_BYTES) {
            throw new BadInput("a file must be under 1 TiB");
        }
    }
}
