package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.security.MessageDigest;
import java.security.SecureRandom;
import lowcrest.link.wire.Feedback;
import org.apache.commons.codec.digest.DigestUtils;

/** A stream, of which as much is kept as can be unacknowledged. So it can go on to a restarted receiver that kept its part. */
final class StreamContents extends Contents {
    private static final int KEPT_BYTES = Feedback.WINDOW * FileSender.PIECE_BYTES + 2 * READ_BYTES;

    private final ReadableByteChannel input;
    private final ByteBuffer ring = ByteBuffer.allocate(KEPT_BYTES);
    private final MessageDigest digest = DigestUtils.getSha256Digest();

    /** Its identity is a hash of {@code salt} and of its start. If too little of that has come to tell streams apart, chance does. */
    StreamContents(ReadableByteChannel input, long salt) throws IOException {
        this.input = input;
        fillTo(READ_BYTES);
        MessageDigest start = DigestUtils.getSha256Digest();
        start.update(ByteBuffer.allocate(Long.BYTES)
                .putLong(size < READ_BYTES && sha256 == null ? new SecureRandom().nextLong() : salt)
                .flip());
        start.update(ring.array(), 0, (int) Math.min(size, READ_BYTES));
        identity = start.digest();
    }

    @Override
    int read(long position, byte[] to, int at, int most) throws IOException {
        fillTo(position + most);
        if (position >= size) {
            return sha256 == null ? 0 : END;
        } else if (position < size - KEPT_BYTES) {
            throw new IOException("the receiver has lost what it had, and a stream cannot be rewound");
        }
        int length = (int) Math.min(most, size - position);
        int from = (int) (position % KEPT_BYTES);
        int first = Math.min(length, KEPT_BYTES - from);
        System.arraycopy(ring.array(), from, to, at, first);
        System.arraycopy(ring.array(), 0, to, at + first, length - first);
        return length;
    }

    private void fillTo(long end) throws IOException {
        for (int count = 1; sha256 == null && count > 0 && size < end; ) {
            int from = (int) (size % KEPT_BYTES);
            count = input.read(
                    ring.limit(Math.min(KEPT_BYTES, from + READ_BYTES)).position(from));
            if (count < 0) {
                sha256 = digest.digest();
            } else {
                digest.update(ring.array(), from, count);
                size += count;
                checkSize(size);
            }
        }
    }
}
