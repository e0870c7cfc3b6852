package lowcrest.recording.sigmf;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.fault.BadInput;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md from both sides, and odd input that once did harm. */
class SigmfLimitsTest {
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
        assertThrows(BadInput.class, () -> SigmfJson.bytes(deep));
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
}
