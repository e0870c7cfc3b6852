package lowcrest.recording;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static lowcrest.recording.Recordings.saved;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPOutputStream;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "894844460d0a1a0a, HDF5",
        "5444536d0e000000, TDMS",
        "504b03041400, zip",
        "664c614300, FLAC",
        "0f0f3a57464d23303033, .wfm",
        "5253415349514854, .siq",
        "d4c3b2a102000400, packet capture"
    })
    void aKnownStartIsNamedWhateverTheEndingSays(String hex, String name) throws IOException {
        byte[] bytes = Arrays.copyOf(HexFormat.of().parseHex(hex), 4096);
        assertRefused(Files.write(folder.resolve("a.cs8"), bytes), "", name);
    }

    @Test
    void norDoesFormatMakeItSamples() throws IOException {
        Path file = folder.resolve("a.bin");
        try (GZIPOutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(saved("quiet.cf32"));
        }
        String message = assertThrows(BadInput.class, () -> read(file, Recordings.options("cs16", "")))
                .getMessage();
        assertTrue(message.contains("gzip"), message);
    }
}
