package lowcrest.recording.npy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Writing;

/** One NumPy array. */
public final class NpyFormat implements Format, Writing {
    @Override
    public String name() {
        return "npy";
    }

    @Override
    public List<String> endings() {
        return List.of("npy");
    }

    @Override
    public boolean recognises(Bytes bytes) throws IOException {
        return bytes.text(0, Npy.SIGNATURE.length()).equals(Npy.SIGNATURE);
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return Npy.read(request, bytes);
    }

    @Override
    public Optional<Writing> writing() {
        return Optional.of(this);
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        return Writing.among(name, wanted, "cf32", "cf64");
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new NpySink(files.get(0), type);
    }
}
