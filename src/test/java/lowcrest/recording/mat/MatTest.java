package lowcrest.recording.mat;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MAT-files built by hand from the format's description. Those of other programs are in {@code OtherProgramsTest}. */
class MatTest {
    @TempDir
    Path folder;

    private static byte[] words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length);
        bytes.asIntBuffer().put(words);
        return bytes.array();
    }

    /** Complex doubles named x, big-endian: {1, −2} stored as bytes in a small element, and {300, 4} as unsigned shorts. */
    private static byte[] matrix(int statedBytes, int rows) {
        return words(
                14,
                statedBytes,
                6,
                8,
                0x806,
                0,
                5,
                8,
                rows,
                1,
                0x10001,
                'x' << 24,
                0x20001,
                0x01FE0000,
                4,
                4,
                0x012C0004,
                0);
    }

    private static byte[] compressed(byte[] element) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
            out.write(element);
        }
        return ByteBuffer.allocate(8 + packed.size())
                .putInt(15)
                .putInt(packed.size())
                .put(packed.toByteArray())
                .array();
    }

    private Path file(byte[] elements) throws IOException {
        byte[] header = "%-124s\1\0MI".formatted("MATLAB 5.0 MAT-file").getBytes(StandardCharsets.ISO_8859_1);
        return Files.write(
                folder.resolve("a.mat"),
                ByteBuffer.allocate(128 + elements.length)
                        .put(header)
                        .put(elements)
                        .array());
    }

    @Test
    void numbersStoredNarrowerThanTheirClassKeepTheirValues() throws IOException {
        float[] expected = {1, 300, -2, 4};
        assertArrayEquals(expected, read(file(matrix(64, 2))).values());
        assertArrayEquals(expected, read(file(compressed(matrix(64, 2)))).values());
    }

    @Test
    void anArrayThatIsSmallerThanItsSidesIsRefused() throws IOException {
        assertRefused(file(matrix(64, Integer.MAX_VALUE)), "", "damaged");
    }

    @Test
    void aWrongChecksumIsNoticed() throws IOException {
        byte[] packed = compressed(matrix(64, 2));
        packed[packed.length - 1] ^= 1;
        assertRefused(file(packed), "", "damaged");
    }

    @Test
    void aHugeExpansionIsRefusedByItsStatedSize() throws IOException {
        assertRefused(file(compressed(matrix(MatIndex.MAX_EXPANDED_BYTES + 1, 2))), "", "512 MiB");
    }

    @Test
    void variablesAreCounted() throws IOException {
        ByteBuffer empties = ByteBuffer.allocate(8 * (MatIndex.MAX_VARIABLES + 1));
        while (empties.hasRemaining()) {
            empties.putInt(14).putInt(0);
        }
        assertRefused(file(empties.array()), "", "10000 variables");
    }
}
