package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.DigestUtils;

/** A file, which is hashed before it is sent. If it then changes, the receiver finds that the hash differs. */
final class FileContents implements Contents {
    private final SeekableByteChannel input;
    private final ByteBuffer buffer = ByteBuffer.allocate(READ_BYTES);
    private final byte[] sha256;
    private final long size;
    /** Of the buffer's first byte. */
    private long buffered;

    FileContents(SeekableByteChannel input) throws IOException {
        this.input = input;
        Contents.checkSize(input.size());
        MessageDigest digest = DigestUtils.getSha256Digest();
        long bytes = 0;
        for (fill(0); buffer.limit() > 0; fill(bytes)) {
            digest.update(buffer.array(), 0, buffer.limit());
            bytes += buffer.limit();
        }
        size = bytes;
        sha256 = digest.digest();
    }

    @Override
    public byte[] identity() {
        return sha256;
    }

    @Override
    public int read(long position, byte[] to, int at, int most) throws IOException {
        if (position >= size) {
            return END;
        }
        int length = (int) Math.min(most, size - position);
        if (position < buffered || position + length > buffered + buffer.limit()) {
            fill(position);
            if (buffer.limit() < length) {
                throw new IOException("it has been cut short by another program");
            }
        }
        buffer.get((int) (position - buffered), to, at, length);
        return length;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public byte[] sha256() {
        return sha256;
    }

    private void fill(long position) throws IOException {
        input.position(position);
        buffered = position;
        buffer.clear();
        for (int count = 0; count >= 0 && buffer.hasRemaining(); ) {
            count = input.read(buffer);
        }
        buffer.flip();
    }
}
