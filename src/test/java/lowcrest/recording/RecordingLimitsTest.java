package lowcrest.recording;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md from both sides, and odd input that once did harm. */
class RecordingLimitsTest {
    @TempDir
    Path folder;

    private Path sigmf(String global, String rest) throws IOException {
        Files.write(folder.resolve("a.sigmf-data"), new byte[4]);
        return Files.writeString(
                folder.resolve("a.sigmf-meta"), "{\"global\":{\"core:datatype\":\"ci8\"" + global + "}" + rest + "}");
    }

    private static String list(String item, int count) {
        return "[" + (item + ",").repeat(count - 1) + item + "]";
    }

    private static String nested(int depth) {
        return "[".repeat(depth) + "]".repeat(depth);
    }

    @Test
    void metadataMayBeNestedToItsLimit() throws IOException {
        assertEquals(
                2,
                read(sigmf(",\"x:y\":" + nested(SigmfJson.MAX_DEPTH - 2), ""))
                        .samples()
                        .capacity());
        assertRefused(sigmf(",\"x:y\":" + nested(SigmfJson.MAX_DEPTH - 1), ""), "", "64 levels deep");
    }

    @Test
    void metadataOfCountlessSmallValuesIsRefusedBeforeItsTreeIsBuilt() throws IOException {
        assertRefused(sigmf(",\"x:y\":" + list("0", SigmfJson.MAX_TOKENS), ""), "", "1000000 keys, values");
    }

    @Test
    void annotationsAreCounted() throws IOException {
        assertRefused(
                sigmf("", ",\"annotations\":" + list("{}", SigmfHeader.MAX_SEGMENTS + 1)), "", "100000 annotations");
    }

    @Test
    void metadataThatCouldNotBeReadAgainIsNotWritten() throws IOException {
        JsonNode deep = new ObjectMapper().readTree(nested(SigmfJson.MAX_DEPTH + 1));
        assertThrows(IllegalArgumentException.class, () -> SigmfJson.bytes(deep));
    }

    @Test
    void anExponentThatNoDecimalHoldsIsRefusedInOurOwnWords() throws IOException {
        assertRefused(sigmf(",\"x:y\":1e9999999999", ""), "", "absurd exponent");
    }

    @Test
    void aDatasetThatIsNoPathIsRefusedInOurOwnWords() throws IOException {
        assertRefused(sigmf(",\"core:dataset\":\"" + "x".repeat(256) + "\"", ""), "", "a file in the same folder");
    }

    @Test
    void anArchiveEntryWithAnEndlessNameIsRefused() throws IOException {
        byte[] tar = new byte[1 << 17];
        TarArchiveEntry longName = new TarArchiveEntry("././@LongLink", TarArchiveEntry.LF_GNUTYPE_LONGNAME);
        longName.setSize(1 << 16);
        longName.writeEntryHeader(tar);
        Path file = Files.write(folder.resolve("a.sigmf"), tar);
        assertRefused(file, "", "64 KiB for an entry");
    }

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

    @Test
    void anNpyHeaderThatClaimsGigabytesIsRefused() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.npy"), Npy.SIGNATURE + "\2\0\377\377\377\377{}", StandardCharsets.ISO_8859_1);
        assertRefused(file, "", "64 KiB");
    }

    @Test
    void aTableMayHaveOnlySoManyColumns() throws IOException {
        assertArrayEquals(
                new float[] {1, 2}, read(table(TextSurvey.MAX_COLUMNS)).values());
        assertRefused(table(TextSurvey.MAX_COLUMNS + 1), "", "1024 columns");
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
