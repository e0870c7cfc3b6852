package lowcrest.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;

/** Appends samples, I then Q. As it stands it writes raw files; formats with a header extend it. */
public class BinarySink implements FormatWriter {
    private static final int RUN = 8192;

    protected final Datatype type;
    protected long samples;
    private final WritableByteChannel channel;
    private final Codec codec;
    private final ByteBuffer buffer;

    public BinarySink(WritableByteChannel channel, Datatype type) {
        this.channel = channel;
        this.type = type;
        codec = new Codec(type);
        buffer = ByteBuffer.allocate(RUN * type.sampleBytes());
    }

    @Override
    public int write(Samples run, int count) throws IOException {
        int clipped = 0;
        for (int done = 0; done < count; done += RUN) {
            clipped += codec.encode(run, done, Math.min(RUN, count - done), buffer.clear());
            append(channel, buffer.flip());
        }
        samples += count;
        return clipped;
    }

    public static void append(WritableByteChannel channel, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Copies bytes to a later place in the file, which may overlap the old. */
    protected static void move(FileChannel file, long from, long to, long length) throws IOException {
        Bytes source = Bytes.of(file);
        ByteBuffer block = ByteBuffer.allocate(1 << 20);
        for (long left = length; left > 0; ) {
            int count = (int) Math.min(left, block.capacity());
            left -= count;
            source.fill(block.clear().limit(count), from + left);
            overwrite(file, to + left, block.flip());
        }
    }

    /** Leaves the place where samples are appended as it is. */
    public static void overwrite(FileChannel file, long position, ByteBuffer bytes) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += file.write(bytes, at);
        }
    }
}
