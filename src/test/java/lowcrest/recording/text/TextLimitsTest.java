package lowcrest.recording.text;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.io.TableReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md from both sides, and odd input that once did harm. */
class TextLimitsTest {
    @TempDir
    Path folder;

    @Test
    void aTableMayHaveOnlySoManyColumns() throws IOException {
        assertArrayEquals(
                new float[] {1, 2}, read(table(TableReader.MAX_COLUMNS)).values());
        assertRefused(table(TableReader.MAX_COLUMNS + 1), "", "1024 columns");
    }

    /** The blank lines each once had all the names searched again. */
    private Path table(int columns) throws IOException {
        return Files.writeString(
                folder.resolve("a.csv"),
                "re,im" + ",x".repeat(columns - 2) + "\n".repeat(900) + "1,2" + ",0".repeat(columns - 2) + "\n");
    }

    @Test
    void theEndOfAnOverlongCommentIsNotTakenForASample() throws IOException {
        Path file =
                Files.writeString(folder.resolve("a.csv"), "1,2\n".repeat(1000) + "#" + " ".repeat(9000) + ",3,4\n");
        assertRefused(file, "", "8192 characters in line 1001");
    }

    @Test
    void aRuleOfThousandsOfCommentMarksOverflowsNoStack() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "%".repeat(8000) + "\n1,2\n");
        assertArrayEquals(new float[] {1, 2}, read(file).values());
    }
}
