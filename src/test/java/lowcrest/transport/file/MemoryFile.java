package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;

/** A file in memory, on a disk that can fill up, in a process that can be killed in the middle of a write. */
final class MemoryFile extends FileChannel {
    /** Nothing in the product catches it. */
    static final class Killed extends Error {
        private static final long serialVersionUID = 1;
    }

    /** So many more bytes are written before the disk is full or the process is killed. */
    long bytesLeft = Long.MAX_VALUE;

    boolean kills;
    private byte[] bytes;
    private int size;
    private long position;

    MemoryFile(byte... contents) {
        bytes = contents.clone();
        size = bytes.length;
    }

    byte[] contents() {
        return Arrays.copyOf(bytes, size);
    }

    @Override
    public int read(ByteBuffer into, long from) {
        if (from >= size) {
            return -1;
        }
        int count = (int) Math.min(into.remaining(), size - from);
        into.put(bytes, (int) from, count);
        return count;
    }

    @Override
    public int write(ByteBuffer from, long to) throws IOException {
        if (bytesLeft == 0 && kills) {
            throw new Killed();
        } else if (bytesLeft == 0) {
            throw new IOException("No space left on device");
        }
        int count = (int) Math.min(from.remaining(), bytesLeft);
        bytesLeft -= count;
        size = Math.max(size, Math.toIntExact(to + count));
        bytes = size > bytes.length ? Arrays.copyOf(bytes, 2 * size) : bytes;
        from.get(bytes, (int) to, count);
        return count;
    }

    @Override
    public int read(ByteBuffer into) {
        int count = read(into, position);
        position += Math.max(0, count);
        return count;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
        int count = write(from, position);
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public FileChannel position(long to) {
        position = to;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public FileChannel truncate(long to) {
        size = (int) Math.min(size, to);
        bytes = contents();
        return this;
    }

    @Override
    public void force(boolean metaData) {}

    @Override
    protected void implCloseChannel() {}

    @Override
    public long read(ByteBuffer[] into, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long write(ByteBuffer[] from, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferTo(long from, long count, WritableByteChannel target) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long to, long count) {
        throw new UnsupportedOperationException();
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long from, long count) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileLock lock(long from, long count, boolean shared) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileLock tryLock(long from, long count, boolean shared) {
        throw new UnsupportedOperationException();
    }
}
