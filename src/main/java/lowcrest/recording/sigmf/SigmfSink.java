package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;
import org.jspecify.annotations.Nullable;

/** Writes a SigMF pair. The metadata is there from the start. */
final class SigmfSink extends BinarySink {
    private final FileChannel meta;
    private @Nullable Metadata written;
    private byte[] json = new byte[0];

    SigmfSink(FileChannel meta, FileChannel data, Datatype type) {
        super(data, type);
        this.meta = meta;
    }

    /** Only what changed is written, which for a new capture is one short write that a kill cannot split. */
    @Override
    public void update(Metadata metadata) throws IOException {
        if (!metadata.equals(written)) {
            byte[] next = SigmfJson.bytes(SigmfJson.tree(type, metadata));
            int same = Math.max(0, Arrays.mismatch(json, next));
            overwrite(meta, same, ByteBuffer.wrap(next, same, next.length - same));
            meta.truncate(next.length);
            json = next;
            written = metadata;
        }
    }
}
