package lowcrest.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.recording.TextEncoding;

/** Reads a small text file as editors and spreadsheets save it: UTF-8, UTF-16 or Latin-1, with any line ends. */
final class TextFile {
    static final int USUAL_MIB = 1;

    private TextFile() {}

    static void requireSmall(Path file, long bytes, int mostMib) {
        if (bytes > (long) mostMib << 20) {
            throw new IllegalArgumentException(file + " is over " + mostMib + " MiB, the limit for a text file");
        }
    }

    static String read(Path file) throws IOException {
        return read(file, USUAL_MIB);
    }

    static String read(Path file, int mostMib) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a folder, not a file");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes((mostMib << 20) + 1);
        }
        requireSmall(file, bytes.length, mostMib);
        return new String(bytes, TextEncoding.of(bytes))
                .replaceFirst("^\uFEFF+", "")
                .replace("\u001a", "")
                .replaceAll("\r+\n|\r", "\n")
                .replace('\u00A0', ' ');
    }
}
