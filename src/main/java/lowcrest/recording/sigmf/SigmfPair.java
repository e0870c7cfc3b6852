package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import org.jspecify.annotations.Nullable;

/** A metadata file beside a data file. It is found by {@link SigmfFiles}' names, and not by its contents. */
public final class SigmfPair extends SigmfFormat {
    public SigmfPair() {
        super(List.of(), bytes -> false);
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
        return join(request, header, request.files().open(data));
    }

    @Override
    public List<Path> files(Path name) {
        SigmfFiles pair = SigmfFiles.named(name);
        return List.of(pair.meta(), pair.data());
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) {
        FileChannel meta = files.get(0);
        return new BinarySink(files.get(1), type) {
            private @Nullable Metadata written;
            private byte[] json = new byte[0];

            /** Only what changed is written, which for a new capture is one short write that a kill cannot split. */
            @Override
            public void update(Metadata latest) throws IOException {
                if (!latest.equals(written)) {
                    byte[] next = SigmfJson.bytes(SigmfJson.tree(type, latest));
                    int same = Math.max(0, Arrays.mismatch(json, next));
                    overwrite(meta, same, ByteBuffer.wrap(next, same, next.length - same));
                    meta.truncate(next.length);
                    json = next;
                    written = latest;
                }
            }
        };
    }
}
