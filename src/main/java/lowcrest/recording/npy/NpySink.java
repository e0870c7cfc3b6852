package lowcrest.recording.npy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;

/** Writes a NumPy vector of complex floats. */
final class NpySink extends BinarySink {
    private final FileChannel file;

    NpySink(FileChannel file, Datatype type) throws IOException {
        super(file, type);
        this.file = file;
        append(file, Npy.header(type, 0));
    }

    @Override
    public void update(Metadata metadata) throws IOException {
        overwrite(file, 0, Npy.header(type, samples));
    }
}
