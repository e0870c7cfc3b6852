package lowcrest.recording.text;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import lowcrest.dsp.Samples;
import lowcrest.io.Csv;
import lowcrest.recording.format.FormatWriter;

/** Writes I and Q under a header, each with the fewest digits that read back as the same 32-bit float. */
final class TextSink implements FormatWriter {
    private final JsonGenerator csv;

    TextSink(WritableByteChannel channel, char separator) throws IOException {
        csv = Csv.writer(Channels.newWriter(channel, StandardCharsets.US_ASCII), separator);
        csv.writeArray(new String[] {"I", "Q"}, 0, 2);
        csv.flush();
    }

    @Override
    public int write(Samples samples, int count) throws IOException {
        for (int n = 0; n < count; n++) {
            csv.writeStartArray();
            csv.writeNumber(samples.re[n]);
            csv.writeNumber(samples.im[n]);
            csv.writeEndArray();
        }
        csv.flush();
        return 0;
    }
}
