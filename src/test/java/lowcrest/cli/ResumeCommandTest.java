package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class ResumeCommandTest {
    @TempDir
    Path folder;

    private byte[] recording(String name, int seed, int linkId) throws IOException {
        Path file = Files.write(folder.resolve(name), Fixtures.bytes(6000, seed));
        Path sent = folder.resolve(name + ".cs16");
        Run.of(
                        "send {} --radio {} --waveform ofdm --modulation 16qam --frame-bytes 1037 --json --link-id {}",
                        file,
                        sent,
                        linkId)
                .done();
        return Files.readAllBytes(sent);
    }

    private Run receive(String options, byte[] first, byte[] second) throws IOException {
        Path heard = Files.write(folder.resolve("heard.cs16"), first);
        Files.write(heard, second, StandardOpenOption.APPEND);
        return Run.of("receive --radio {} -o {} --force --json" + options, heard, folder.resolve("out"));
    }

    @Test
    void twoSendersNeverMixAndALinkGoesOnFromWhatWasKept() throws IOException {
        byte[] a = recording("a", 1, 5);
        byte[] half = Arrays.copyOf(a, a.length / 8 * 4);
        Run cut = receive("", half, recording("b", 2, 5));
        cut.assertFails(1, "kept in " + folder.resolve("out.lowcrest.part"));
        assertFalse(Files.exists(folder.resolve("out")));
        JsonNode rest = Run.of("link {} -o {} --waveform ofdm --json", folder.resolve("a"), folder.resolve("out"))
                .done();
        assertEquals(cut.json().get("bytes"), rest.get("resumed_bytes"));
        assertEquals(0, rest.get("duplicate_bytes").asInt());
        assertEquals(-1, Files.mismatch(folder.resolve("a"), folder.resolve("out")));
        receive(" --link-id 6", half, recording("c", 3, 6)).done();
        assertEquals(-1, Files.mismatch(folder.resolve("c"), folder.resolve("out")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --force"})
    void anotherFileIsDeliveredAndThePartialOneStillResumes(String force) throws IOException {
        byte[] a = recording("a", 1, 5);
        recording("b", 2, 5);
        Path out = folder.resolve("out");
        Path partial = folder.toRealPath().resolve("out.lowcrest.part");
        Run cut = receive("", Arrays.copyOf(a, a.length / 8 * 4), new byte[0]);
        byte[] held = Files.readAllBytes(partial);

        Run other = Run.of("receive --radio {} -o {} --json" + force, folder.resolve("b.cs16"), out);
        other.done();
        assertEquals(-1, Files.mismatch(folder.resolve("b"), out));
        assertArrayEquals(held, Files.readAllBytes(partial));
        assertTrue(other.err().contains("kept in " + partial), other.err());
        assertEquals(
                partial.toString(),
                other.json().get("other_partial_files").get(0).asText());

        JsonNode rest = Run.of("link {} -o {} --waveform ofdm --json --force", folder.resolve("a"), out)
                .done();
        assertTrue(held.length > 0);
        assertEquals(cut.json().get("bytes"), rest.get("resumed_bytes"));
        assertEquals(-1, Files.mismatch(folder.resolve("a"), out));
        assertFalse(Files.exists(partial));
    }
}
