package lowcrest.recording.npy;

import static lowcrest.recording.Recordings.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md from both sides, and odd input that once did harm. */
class NpyTest {
    @TempDir
    Path folder;

    @Test
    void anNpyHeaderThatClaimsGigabytesIsRefused() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.npy"), NpyFormat.SIGNATURE + "\2\0\377\377\377\377{}", StandardCharsets.ISO_8859_1);
        assertRefused(file, "", "64 KiB");
    }
}
