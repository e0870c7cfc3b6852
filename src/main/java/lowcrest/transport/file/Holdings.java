package lowcrest.transport.file;

import org.jspecify.annotations.Nullable;

/** What a receiver knows of the file that it is putting together. */
final class Holdings {
    final ByteRanges ranges = new ByteRanges();
    final byte[] sha256 = new byte[FileFormat.DIGEST_BYTES];

    /** The file's {@link Identity}; null until there is a file. */
    byte @Nullable [] identity;

    /** −1 until the file's end has arrived, and with it the hash. */
    volatile long size = -1;

    boolean isNamed(int name) {
        return identity != null && Identity.name(identity) == name;
    }

    void setEnd(long bytes, byte[] hash, int at) {
        System.arraycopy(hash, at, sha256, 0, sha256.length);
        size = bytes;
    }

    boolean isWhole() {
        return size >= 0 && ranges.gapFrom(0) >= size;
    }

    void clear() {
        ranges.clear();
        size = -1;
    }

    /** Writes the rest of a note that answers a call, and returns the note's length. */
    int list(long from, byte[] note, int room) {
        int length = FileFormat.ANSWER_HEAD;
        long start = ranges.heldFrom(from);
        for (; start != Long.MAX_VALUE && length + FileFormat.RANGE_BYTES <= room; length += FileFormat.RANGE_BYTES) {
            long end = ranges.gapFrom(start);
            FileFormat.putPosition(note, length, start);
            FileFormat.putPosition(note, length + FileFormat.POSITION_BYTES, end);
            start = ranges.heldFrom(end);
        }
        FileFormat.putPosition(note, 1, from);
        FileFormat.putPosition(note, 1 + FileFormat.POSITION_BYTES, start == Long.MAX_VALUE ? 0 : start);
        return length;
    }
}
