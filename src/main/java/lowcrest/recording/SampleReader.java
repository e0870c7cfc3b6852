package lowcrest.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import lowcrest.dsp.Samples;

/** Reads stored samples as a stream. */
public final class SampleReader implements AutoCloseable {
    public static final int MAX_RUN = 8192;

    private final ReadableByteChannel channel;
    private final SampleFormat format;
    private final ByteBuffer bytes;
    private int strayBytes;

    public SampleReader(ReadableByteChannel channel, SampleFormat format) {
        this.channel = channel;
        this.format = format;
        bytes = ByteBuffer.allocate(MAX_RUN * format.sampleBytes());
    }

    /** Reads up to {@link #MAX_RUN} samples and returns how many; 0 at the end. */
    public int read(Samples out) throws IOException {
        bytes.clear();
        while (bytes.hasRemaining() && channel.read(bytes) >= 0) {
            // A pipe hands over what it has.
        }
        int count = bytes.position() / format.sampleBytes();
        strayBytes += bytes.position() % format.sampleBytes();
        format.decode(bytes.array(), count, out);
        return count;
    }

    /** Whether the stream ended in the middle of a sample. */
    public boolean endedMidSample() {
        return strayBytes > 0;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
