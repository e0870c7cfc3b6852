package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelHistoryTest {
    private static String golden() throws IOException {
        return Files.readString(Path.of("src/test/resources/golden/channel-v1.json"));
    }

    private static ChannelHistory read(String json) throws IOException {
        return ChannelFile.read("c.json", new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void aVersionMayBeWrittenWithAPoint() throws IOException {
        assertEquals(
                2, read(golden().replace("\"version\":1", "\"version\":1.0")).moments());
    }

    /** The first tap falls from 1 to 0 in 1 ms, while the second, two samples later, rises to j. Their mean power is 2/3. */
    @ParameterizedTest
    @CsvSource({"2000, 0.75", "8000, 0", "12000, 0.5", "16000, 1"})
    void aStoredChannelIsInterpolatedAndPlayedBackAndForth(int sample, float first) throws IOException {
        Multipath paths = new Multipath(ChannelModel.replaying(read(golden())), 0, 8e6, 4, 20_000, 1);
        Samples x = new Samples(20_000);
        x.re[sample] = 1;
        paths.apply(x, 0, 20_000);
        assertEquals(first, x.re[sample] * Math.sqrt(2.0 / 3), 0.065);
        assertEquals(1 - first, x.im[sample + 2] * Math.sqrt(2.0 / 3), 0.065);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\":1|\"version\":2|version 2",
                "lowcrest-channel|lowcrest-floor|its format is not",
                "[0.0,0.001]|[0.0,0.0]|times_s that rise",
                "0.0,1.0]|1.0]|pairs of finite numbers",
                "[1.0,0.0,0.0,0.0]|null|pairs of finite numbers",
                "]]}|]|not valid JSON"
            })
    void aSpoiltFileIsRefused(String good, String bad, String cause) throws IOException {
        String json = golden().replace(good, bad);
        String message = assertThrows(BadInput.class, () -> read(json)).getMessage();
        assertTrue(message.startsWith("c.json") && message.contains(cause), message);
    }
}
