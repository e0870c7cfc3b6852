package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.IOUtils;

/** A file, which is hashed before it is sent. If it then changes, the receiver finds that the hash differs. */
final class FileContents extends Contents {
    private final SeekableByteChannel input;
    private final ByteBuffer buffer = ByteBuffer.allocate(READ_BYTES);

    /** Where in the file the buffer's first byte lies. */
    private long buffered;

    FileContents(SeekableByteChannel input) throws IOException {
        this.input = input;
        checkSize(input.size());
        MessageDigest digest = DigestUtils.getSha256Digest();

        for (fill(0); buffer.limit() > 0; fill(size)) {
            digest.update(buffer.array(), 0, buffer.limit());
            size += buffer.limit();
        }
        identity = digest.digest();
        sha256 = identity;
    }

    @Override
    int read(long position, byte[] to, int at, int most) throws IOException {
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

    private void fill(long position) throws IOException {
        input.position(position);
        buffered = position;
        IOUtils.read(input, buffer.clear());
        buffer.flip();
    }
}
