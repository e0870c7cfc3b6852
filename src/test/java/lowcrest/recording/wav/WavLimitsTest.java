package lowcrest.recording.wav;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md from both sides, and odd input that once did harm. */
class WavLimitsTest {
    @TempDir
    Path folder;

    @Test
    void aWavFileMayHaveOnlySoManyChunksWithoutSamples() throws IOException {
        assertEquals(1, read(wav(WavChunks.MAX_IDLE_CHUNKS - 1)).samples().capacity());
        assertRefused(wav(WavChunks.MAX_IDLE_CHUNKS), "", "1000 chunks in a row");
    }

    private Path wav(int emptyChunks) throws IOException {
        String format = "fmt \20\0\0\0\1\0\2\0\100\37\0\0\0\0\0\0\4\0\20\0";
        return Files.writeString(
                folder.resolve("a.wav"),
                "RIFF\0\0\0\0WAVE" + format + "JUNK\0\0\0\0".repeat(emptyChunks) + "data\4\0\0\0abcd",
                StandardCharsets.ISO_8859_1);
    }
}
