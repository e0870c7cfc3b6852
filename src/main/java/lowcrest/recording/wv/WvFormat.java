package lowcrest.recording.wv;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** The waveform files of Rohde &amp; Schwarz's generators: tags in braces, one of which holds 16-bit samples. */
public final class WvFormat extends WritableFormat {
    public WvFormat() {
        super("wv", List.of("wv"), startsWith("\\{TYPE:"), "cs16");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return new WvReader(request, bytes).read();
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new WvSink(files.get(0), requireRateHz(name, metadata));
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return Metadata.of(metadata.sampleRateHz(), OptionalDouble.empty());
    }
}
