package lowcrest.recording.sigmf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigmfTest {
    private static final String CS8 = "'datatype':'ci8'";
    private static final float[] VALUES = {0.5f, -0.5f, 0.25f, -1};

    @TempDir
    Path folder;

    /** Keys are given in single quotes, and without {@code core:}. */
    private Path pair(String global, String captures, String hex) throws IOException {
        String json = "{\"global\":{" + global + "},\"captures\":[" + captures + "]}";
        Files.writeString(
                folder.resolve("r.sigmf-meta"),
                json.replaceAll("'(\\w+)':", "'core:$1':").replace('\'', '"'));
        Files.write(folder.resolve("r.sigmf-data"), HexFormat.of().parseHex(hex.replace(" ", "")));
        return folder.resolve("r");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                CS8 + " | | 40c0 2080 |",
                "'datatype':'ri8','num_channels':2 | | 40c0 2080 |",
                "'datatype':'ri8' | | 40c0 2080 | interleaved",
                CS8 + ",'num_channels':3 | | 1111 40c0 1111 1111 2080 1111 | 1",
                "'datatype':'ru16_be','num_channels':4 | | 11111111 c0004000 11111111 a0000000 | 1",
                CS8
                        + ",'trailing_bytes':3 | {'sample_start':0,'header_bytes':1},{'sample_start':1,'header_bytes':3} | 11 40c0 111111 2080 111111 |",
                CS8 + ",'offset':500 | {'sample_start':500},{'sample_start':501,'header_bytes':2} | 40c0 1111 2080 |"
            })
    void everyLayoutGivesTheSameSamples(String global, String captures, String hex, String select) throws IOException {
        pair(global, captures == null ? "" : captures, hex);
        for (String name : List.of("r", "r.sigmf-meta", "r.sigmf-data")) {
            ReadOptions options = Recordings.options("", select == null ? "" : select);
            assertArrayEquals(
                    VALUES,
                    Recordings.read(folder.resolve(name), options).warning("").values());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'datatype':'rf32_le' | single real channel",
                "'datatype':'ci12' | core:datatype 'ci12'",
                "'version':'1.0.0' | no core:datatype",
                CS8 + ",'num_channels':2 | `select`, from 0 to 1",
                CS8 + ",'num_channels':2000000000 | 1 to 1024",
                CS8 + ",'sample_rate':'2,4e6' | core:sample_rate '2,4e6'",
                CS8 + ",'trailing_bytes':-1 | core:trailing_bytes",
                CS8 + ",'dataset':'../r.sigmf-data' | same folder",
                CS8 + ",'dataset':'gone.bin' | gone.bin",
                CS8 + ",'metadata_only':true | no samples",
                CS8 + ",'datatype':'cu8' | not valid JSON"
            })
    void badMetadataIsNamed(String global, String cause) throws IOException {
        Recordings.assertRefused(pair(global, "", "40c02080"), "", cause);
    }

    @Test
    void theChecksumCoversHeadersAndTrailers() throws Exception {
        byte[] sum = MessageDigest.getInstance("SHA-512").digest(HexFormat.of().parseHex("1140c0208022"));
        String global = CS8 + ",'trailing_bytes':1,'sha512':'" + HexFormat.of().formatHex(sum) + "'";
        String capture = "{'sample_start':0,'header_bytes':1}";
        Recordings.read(pair(global, capture, "1140c0208022")).warning("");
        for (String damaged : List.of("1040c0208022", "1140c0218022", "1140c0208023")) {
            Recordings.read(pair(global, capture, damaged)).warning("checksum");
        }
    }

    @Test
    void gapsAndRetunesAreTold() throws IOException {
        Recordings.read(pair(CS8, "{'sample_start':0},{'sample_start':1,'global_index':9}", "40c02080"))
                .warning("lost samples in 1 place");
        Recordings.read(pair(CS8, "{'sample_start':0,'frequency':1e9},{'sample_start':1,'frequency':2e9}", "40c02080"))
                .warning("changes frequency once");
    }

    @Test
    void dataWithoutMetadataNeedsItsFormat() throws IOException {
        Path stem = pair(CS8, "", "40c02080");
        Files.delete(folder.resolve("r.sigmf-meta"));
        Recordings.assertRefused(folder.resolve("r.sigmf-data"), "", "has no r.sigmf-meta");
        assertArrayEquals(
                VALUES, Recordings.read(stem, Recordings.options("cs8", "")).values());
    }

    @Test
    void aForeignDataFileIsFoundFromEitherSide() throws IOException {
        pair(CS8 + ",'sample_rate':5,'dataset':'r.bin'", "", "40c02080");
        Files.move(folder.resolve("r.sigmf-data"), folder.resolve("r.bin"));
        for (String name : List.of("r", "r.bin")) {
            Recordings.Read read = Recordings.read(folder.resolve(name));
            assertArrayEquals(VALUES, read.values());
            assertEquals(5, read.metadata().sampleRateHz().orElseThrow());
        }
    }
}
