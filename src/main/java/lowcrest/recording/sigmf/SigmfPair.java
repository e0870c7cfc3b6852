package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;

/** A metadata file beside a data file. It is found by {@link SigmfFiles}' names, and not by its contents. */
public final class SigmfPair extends SigmfFormat {
    @Override
    public List<String> endings() {
        return List.of();
    }

    @Override
    public boolean recognises(Bytes bytes) {
        return false;
    }

    /** @param bytes those of the metadata, which is the first of the request's files */
    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        SigmfFiles pair = SigmfFiles.named(request.files().opened().get(0));
        SigmfHeader header = new SigmfHeader(pair.meta().toString(), bytes);
        Path data = header.dataset().map(pair.meta()::resolveSibling).orElse(pair.data());
        if (!Files.exists(data)) {
            throw new BadInput(pair.meta() + " has no samples beside it; a SigMF recording needs " + data);
        }
        return SigmfReader.read(request, header, request.files().open(data));
    }

    @Override
    public List<Path> files(Path name) {
        SigmfFiles pair = SigmfFiles.named(name);
        return List.of(pair.meta(), pair.data());
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) {
        return new SigmfSink(files.get(0), files.get(1), type);
    }
}
