package lowcrest.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.fault.BadInput;

/** Reads a small text file whole. */
public final class TextFile {
    public static final int MAX_BYTES = 1 << 20;

    private TextFile() {}

    public static String read(Path file) throws IOException {
        try (InputStream in = open(file)) {
            return Text.of(bytes(file, in));
        }
    }

    public static byte[] bytes(Path file, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new BadInput(file + " is over " + (MAX_BYTES >> 20) + " MiB, the limit for a text file");
        }
        return bytes;
    }

    public static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInput(file + " is a folder, not a file");
        }
        return Files.newInputStream(file);
    }
}
