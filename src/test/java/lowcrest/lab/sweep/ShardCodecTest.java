package lowcrest.lab.sweep;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardCodecTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden/shard-v1.json");

    private static String refusal(byte[] bytes) {
        return assertThrows(BadInput.class, () -> ShardCodec.decode("file", bytes))
                .getMessage();
    }

    @Test
    void theGoldenFileIsReadAndWrittenAsItStands() throws IOException {
        ShardFile shard = ShardCodec.read(GOLDEN);
        assertEquals(new Shard(2, 3), shard.shard());
        assertEquals("ber", shard.sweep().command());
        assertEquals("6,9", shard.sweep().options().get("esn0"));
        assertTrue(shard.finished());
        assertArrayEquals(Files.readAllBytes(GOLDEN), ShardCodec.encode(shard));
    }

    @Test
    void everyCutAndEveryChangedByteIsNoticed() throws IOException {
        byte[] whole = Files.readAllBytes(GOLDEN);
        for (int n = 0; n < whole.length - 2; n++) {
            assertTrue(refusal(Arrays.copyOf(whole, n)).startsWith("file is "));
            byte[] changed = whole.clone();
            changed[n] ^= 1;
            assertTrue(refusal(changed).startsWith("file is "));
        }
    }

    @Test
    void aLaterVersionIsNamed() {
        assertTrue(refusal("{\"format\":\"lowcrest-shard\",\"version\":2,\"new\":1}".getBytes(StandardCharsets.UTF_8))
                .contains("is of version 2"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"count\":3 | \"count\":2000000000",
                "\"number\":2 | \"number\":4",
                "\"batches\":1 | \"batches\":-1",
                "\"batches\":1 | \"batches\":9000000000000000000",
                "\"rounds\":[[ | \"rounds\":[[],[",
                "\"rounds\":[[ | \"rounds\":[null,[",
                "\"rounds\":[[ | \"rounds\":[[-",
                "\"steps\":{} | \"steps\":{\"1\":[null]}",
                "\"steps\":{} | \"steps\":{\"0\":[]}",
                "\"steps\":{} | \"steps\":null",
                "\"esn0\":\"6,9\" | \"esn0\":null",
                "\"margin\":1.0, | ''"
            })
    void impossibleContentsUnderAGoodChecksumAreRefused(String part, String other) throws IOException {
        String contents = ShardCodec.JSON.writeValueAsString(ShardCodec.read(GOLDEN));
        assertTrue(contents.contains(part));
        byte[] changed = ShardCodec.sealed(contents.replace(part, other).getBytes(StandardCharsets.UTF_8));
        assertTrue(refusal(changed).startsWith("file is damaged"));
    }
}
