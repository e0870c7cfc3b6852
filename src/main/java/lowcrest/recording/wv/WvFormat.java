package lowcrest.recording.wv;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Writing;

/** The waveform files of Rohde &amp; Schwarz's generators: tags in braces, one of which holds 16-bit samples. */
public final class WvFormat implements Format, Writing {
    @Override
    public String name() {
        return "wv";
    }

    @Override
    public List<String> endings() {
        return List.of("wv");
    }

    @Override
    public boolean recognises(Bytes bytes) throws IOException {
        return bytes.text(0, 6).equals("{TYPE:");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return new WvReader(request, bytes).read();
    }

    @Override
    public Optional<Writing> writing() {
        return Optional.of(this);
    }

    @Override
    public Datatype usual(Datatype natural) {
        return Datatype.CS16;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        return Writing.among(name, wanted, "cs16");
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new WvSink(files.get(0), Writing.requireRateHz(name, metadata));
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return Metadata.of(metadata.sampleRateHz(), OptionalDouble.empty());
    }
}
