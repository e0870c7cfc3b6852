package lowcrest.transport.file;

import java.io.IOException;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/** The bytes that a {@link FileSender} sends. */
interface Contents {
    int END = -1;
    int READ_BYTES = 1 << 16;

    /** The same for the same bytes only. */
    byte[] identity();

    /** Copies up to {@code most} bytes, and returns how many: 0 if none have come yet, or {@link #END}. */
    int read(long position, byte[] to, int at, int most) throws IOException;

    /** As far as it has been read. */
    long size();

    /** Null until everything has been read. */
    byte @Nullable [] sha256();

    static void checkSize(long bytes) {
        if (bytes > FileFormat.MAX_FILE_BYTES) {
            throw new BadInput("a file must be under 1 TiB");
        }
    }
}
