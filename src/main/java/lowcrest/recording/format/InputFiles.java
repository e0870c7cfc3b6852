package lowcrest.recording.format;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.fault.BadInput;

/** The files of one recording, held open until it is closed. */
public final class InputFiles implements Closeable {
    private final List<Path> paths = new ArrayList<>();
    private final List<Closeable> handles = new ArrayList<>();
    private boolean pipe;

    /** Opens a file or a named pipe. */
    public Bytes open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInput(file + " is a folder, not a file");
        }
        paths.add(file);
        if (Files.isRegularFile(file)) {
            FileChannel channel = FileChannel.open(file);
            handles.add(channel);
            return Bytes.of(channel);
        }
        InputStream in = new FileInputStream(file.toFile());
        handles.add(in);
        return stream(file.toString(), in);
    }

    /** Reads a stream that stays the caller's to close. */
    public Bytes stream(String name, InputStream in) {
        pipe = true;
        return new PipeBytes(name, in);
    }

    /** In the order of their opening. */
    public List<Path> opened() {
        return List.copyOf(paths);
    }

    /** Whether any of them can be read only once. */
    public boolean hasPipe() {
        return pipe;
    }

    @Override
    public void close() throws IOException {
        for (Closeable handle : handles) {
            handle.close();
        }
    }
}
