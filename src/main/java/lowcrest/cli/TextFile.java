package lowcrest.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.recording.TextEncoding;

/** Reads a small text file as editors and spreadsheets save it: UTF-8, UTF-16 or Latin-1, with any line ends. */
final class TextFile {
    private static final int MAX_BYTES = 1 << 20;

    private TextFile() {}

    static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a folder, not a file");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is over 1 MiB, the limit for a text file");
        }
        return new String(bytes, TextEncoding.of(bytes))
                .replaceFirst("^\uFEFF+", "")
                .replace("\u001a", "")
                .replaceAll("\r+\n|\r", "\n")
                .replace('\u00A0', ' ');
    }
}
