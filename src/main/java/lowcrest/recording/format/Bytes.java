package lowcrest.recording.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The bytes of a file, of part of one, or of a pipe, read by position. */
public interface Bytes {
    /** The size of a pipe. It leaves room to add an offset. */
    long ENDLESS = Long.MAX_VALUE / 2;

    /** An ordinary file, as long as it is now, so that every pass sees the same samples even if it is still being written. */
    static Bytes of(FileChannel channel) throws IOException {
        return limited(channel.size(), (buffer, position) -> {
            long start = position - buffer.position();
            while (buffer.hasRemaining() && channel.read(buffer, start + buffer.position()) >= 0) {
                // A network file system may hand over less than it has.
            }
        });
    }

    /** Fills a buffer from a position, as {@link Bytes#fill} does. */
    interface Filler {
        void fill(ByteBuffer buffer, long position) throws IOException;
    }

    long size();

    /** Fills what remains of the buffer, unless the bytes end first. */
    void fill(ByteBuffer buffer, long position) throws IOException;

    default boolean isPipe() {
        return size() == ENDLESS;
    }

    /** Up to {@code count} bytes, little-endian and ready to be read. */
    default ByteBuffer at(long position, int count) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
        fill(buffer, position);
        return buffer.flip();
    }

    default byte[] array(long position, int count) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(count);
        fill(buffer, position);
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    /** One character for each byte. */
    default String text(long position, int count) throws IOException {
        return new String(array(position, count), StandardCharsets.ISO_8859_1);
    }

    /** Whether there are at least so many. A pipe is read that far. */
    default boolean reaches(long count) throws IOException {
        return count == 0 || at(count - 1, 1).hasRemaining();
    }

    /** A view of a stretch of a file, cut to what is there. */
    default Bytes part(long offset, long length) {
        long size = Math.max(0, Math.min(length, size() - offset));
        return limited(size, (buffer, position) -> fill(buffer, offset + position));
    }

    /** The first {@code size} bytes of what a filler gives. */
    private static Bytes limited(long size, Filler whole) {
        return new Bytes() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public void fill(ByteBuffer buffer, long position) throws IOException {
                int limit = buffer.limit();
                buffer.limit(buffer.position() + (int) Math.max(0, Math.min(buffer.remaining(), size - position)));
                whole.fill(buffer, position);
                buffer.limit(limit);
            }
        };
    }

    /** Reads in order, with no buffer of its own. */
    final class Stream extends InputStream {
        private final Bytes bytes;
        private long position;

        public Stream(Bytes bytes, long position) {
            this.bytes = bytes;
            this.position = position;
        }

        public long position() {
            return position;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
            bytes.fill(buffer, position);
            int count = buffer.position() - offset;
            position += count;
            return count == 0 && length > 0 ? -1 : count;
        }
    }
}
