package lowcrest.recording.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import lowcrest.dsp.Samples;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.SampleSink;

/** Writes I and Q under a header, each with the fewest digits that read back as the same 32-bit float. */
final class TextSink implements SampleSink {
    private static final int RUN = 4096;

    private final WritableByteChannel channel;
    private final char separator;
    private final StringBuilder text = new StringBuilder();

    TextSink(WritableByteChannel channel, char separator) throws IOException {
        this.channel = channel;
        this.separator = separator;
        text.append('I').append(separator).append("Q\n");
        flush();
    }

    @Override
    public int write(Samples samples, int count) throws IOException {
        for (int n = 0; n < count; n++) {
            text.append(NumberOutput.toString(samples.re[n], /* useFastWriter= */ true))
                    .append(separator)
                    .append(NumberOutput.toString(samples.im[n], /* useFastWriter= */ true))
                    .append('\n');
            if ((n + 1) % RUN == 0 || n + 1 == count) {
                flush();
            }
        }
        return 0;
    }

    private void flush() throws IOException {
        BinarySink.append(channel, ByteBuffer.wrap(text.toString().getBytes(StandardCharsets.US_ASCII)));
        text.setLength(0);
    }
}
