package lowcrest.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** An ordinary file. */
public record FileBytes(FileChannel channel, long size) implements Bytes {
    /** As long as it is now, so that every pass sees the same samples even if it is still being written. */
    public static Bytes of(FileChannel channel) throws IOException {
        return new FileBytes(channel, channel.size()).part(0, Long.MAX_VALUE);
    }

    @Override
    public void fill(ByteBuffer buffer, long position) throws IOException {
        long start = position - buffer.position();
        while (buffer.hasRemaining() && channel.read(buffer, start + buffer.position()) >= 0) {
            // A network file system may hand over less than it has.
        }
    }
}
