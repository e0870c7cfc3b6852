package lowcrest.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import lowcrest.dsp.Samples;

/** Writes samples to a channel that the caller opens and closes. */
public final class SampleWriter {
    private static final int RUN = 8192;

    private final WritableByteChannel channel;
    private final SampleFormat format;
    private final ByteBuffer bytes;

    public SampleWriter(WritableByteChannel channel, SampleFormat format) {
        this.channel = channel;
        this.format = format;
        bytes = ByteBuffer.allocate(RUN * format.sampleBytes());
    }

    public void write(Samples samples, int count) {
        try {
            for (int done = 0; done < count; done += RUN) {
                int length = Math.min(RUN, count - done);
                bytes.clear().limit(length * format.sampleBytes());
                format.encode(samples, done, length, bytes.array());
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the recording", e);
        }
    }
}
