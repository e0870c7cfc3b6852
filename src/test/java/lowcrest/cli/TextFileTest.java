package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import lowcrest.config.ConfigFile;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.Parts;
import lowcrest.fault.BadInput;
import lowcrest.fuzz.FuzzTarget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys, configurations and JSON, as editors save them. */
class TextFileTest {
    @TempDir
    Path folder;

    private Path file(String text, Charset charset) throws IOException {
        return Files.writeString(folder.resolve("in"), text, charset);
    }

    private static String golden(String name) throws IOException {
        return new String(FuzzTarget.golden(name), StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true"})
    void aByteOrderMarkAndWindowsLineEndsChangeNothing(Charset charset, boolean marked) throws IOException {
        String mark = marked ? "\uFEFF" : "";
        assertArrayEquals(
                "q83v+/8=\nAAEC".getBytes(StandardCharsets.US_ASCII),
                FeedbackOptions.key(file(mark + "q83v+/8=\r\nAAEC\r\n", charset)));
        assertEquals(
                Map.of("output", "Müller\u00A01"),
                ConfigFile.read(file(mark + "version = 1\r\noutput = 'Müller\u00A01'\r\n", charset))
                        .values());
        String channel = mark + golden("channel-v1.json").replace("\n", "\r\n");
        assertTrue(Parts.channel(file(channel, charset).toString()).history().isPresent());
    }

    @Test
    void latin1IsRefusedOnlyWhereItWouldChangeAValue() throws IOException {
        Charset latin1 = StandardCharsets.ISO_8859_1;
        assertEquals(
                Map.of("snr", "3"),
                ConfigFile.read(file("snr = 3 # at 20 °C", latin1)).values());
        assertRefused(() -> ConfigFile.read(file("output = 'Müller'", latin1)));
        assertRefused(() -> FeedbackOptions.key(file("Schlüssel", latin1)));
    }

    private static void assertRefused(Executable reading) {
        String message = assertThrows(BadInput.class, reading).getMessage();
        assertTrue(message.contains("not UTF-8"), message);
    }
}
