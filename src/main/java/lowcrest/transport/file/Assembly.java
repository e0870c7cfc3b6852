package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A file being put together on a disk. The SHA-256 is taken from what is read back as its whole part grows, so it speaks of what
 * was stored.
 */
final class Assembly {
    private static final int BUFFER_BYTES = 1 << 16;
    /** A piece this far past all that can have been sent is nonsense, and must not stretch the file. */
    private static final long MAX_LEAP_BYTES = 1L << 30;

    final Holdings holdings = new Holdings();

    private final SeekableByteChannel file;
    private final @Nullable Journal journal;
    private final @Nullable WritableByteChannel stream;
    private final ByteRanges ranges = holdings.ranges;
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private long hashed;

    /** One that no later run can take up. {@code stream}, if there is one, gets the bytes as soon as they are in order. */
    Assembly(SeekableByteChannel file, @Nullable WritableByteChannel stream) {
        this.file = file;
        this.stream = stream;
        journal = null;
    }

    /** Takes up what an earlier run left. It reads all of that now, so that a real-time radio need not wait for it later. */
    Assembly(FileChannel file, Journal journal) throws IOException {
        this.file = file;
        this.journal = journal;
        stream = null;
        journal.load(file, holdings);
        hash(1);
    }

    /** Starts a file, in place of whatever was there. */
    void begin(byte[] identity) throws IOException {
        holdings.clear();
        holdings.identity = null;
        digest.reset();
        hashed = 0;
        if (journal != null) {
            journal.clear();
            file.truncate(0);
        }
        identify(identity);
    }

    /** Notes an identity that agrees with the file's, if it says more. Returns the fuller of the two. */
    byte[] identify(byte[] identity) throws IOException {
        byte[] known = holdings.identity;
        if (known != null && (Identity.isOnlyName(identity) || !Identity.isOnlyName(known))) {
            return known;
        }
        holdings.identity = identity;
        if (journal != null) {
            journal.flush();
            journal.setIdentity(identity);
        }
        return identity;
    }

    /**
     * Whether a piece can be kept. The one that starts at the first missing byte always can.
     *
     * @param sentBytes the most that its sender can have sent before it
     */
    boolean hasRoomFor(long position, int length, long sentBytes) {
        return position <= ranges.total() + sentBytes + MAX_LEAP_BYTES
                && position + length <= FileFormat.MAX_FILE_BYTES
                && ranges.hasRoomFor(position, position + length);
    }

    /** Writes the missing bytes of a piece that there is room for, and returns how many were there already. */
    int put(long position, byte[] data, int at, int length) throws IOException {
        long end = position + length;
        long before = ranges.total();
        for (long start = ranges.gapFrom(position); start < end; start = ranges.gapFrom(start)) {
            int from = at + (int) (start - position);
            int bytes = (int) (Math.min(end, ranges.heldFrom(start)) - start);
            buffer.clear().put(data, from, bytes).flip();
            while (buffer.hasRemaining()) {
                file.position(start + buffer.position()).write(buffer);
            }
            if (journal != null) {
                journal.add(start, data, from, bytes);
            }
            ranges.add(start, start + bytes);
        }
        hash(stream == null ? BUFFER_BYTES : 1);
        return length - (int) (ranges.total() - before);
    }

    void setEnd(long size, byte[] sha256, int at) throws IOException {
        holdings.setEnd(size, sha256, at);
        if (journal != null) {
            journal.setEnd(size, holdings.sha256);
        }
    }

    void flush() throws IOException {
        if (journal != null) {
            journal.flush();
        }
    }

    /** Once, when it is whole. Anything past the end that no run vouches for is cut off. */
    boolean matchesHash() throws IOException {
        hash(1);
        boolean matches = ranges.total() == holdings.size && MessageDigest.isEqual(digest.digest(), holdings.sha256);
        if (matches) {
            file.truncate(holdings.size);
        }
        return matches;
    }

    private void hash(int leastBytes) throws IOException {
        for (long whole = ranges.gapFrom(0); whole - hashed >= leastBytes; ) {
            buffer.clear().limit((int) Math.min(BUFFER_BYTES, whole - hashed));
            if (file.position(hashed).read(buffer) < 0) {
                throw new IOException("it has been cut short by another program");
            }
            hashed += buffer.flip().remaining();
            digest.update(buffer);
            for (buffer.rewind(); stream != null && buffer.hasRemaining(); ) {
                stream.write(buffer);
            }
        }
    }
}
