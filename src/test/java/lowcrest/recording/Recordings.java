package lowcrest.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;

/** Short ways to make and read recordings in tests. */
public final class Recordings {
    /** All that reading a file gave. */
    public record Read(Samples samples, Metadata metadata, List<String> warnings) {
        /** I and Q in turn. */
        public float[] values() {
            float[] values = new float[2 * samples.capacity()];
            for (int n = 0; n < samples.capacity(); n++) {
                values[2 * n] = samples.re[n];
                values[2 * n + 1] = samples.im[n];
            }
            return values;
        }

        /** Checks that there is just this one warning, or none if it is empty. */
        public Read warning(String part) {
            assertEquals(part.isEmpty() ? 0 : 1, warnings.size(), warnings.toString());
            assertTrue(warnings.toString().contains(part), warnings.toString());
            return this;
        }
    }

    /** Files as instruments and other programs save them. */
    public static final Path SAVED = Path.of("src/test/resources/saved").toAbsolutePath();

    private Recordings() {}

    public static byte[] saved(String name) throws IOException {
        return Files.readAllBytes(SAVED.resolve(name));
    }

    /** One byte for each character. */
    public static byte[] latin(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    public static ReadOptions options(String format, String select) {
        return new ReadOptions(format, OptionalDouble.empty(), OptionalDouble.empty(), false, select);
    }

    public static Read read(Path file) throws IOException {
        return read(file, ReadOptions.NONE);
    }

    public static Read read(Path file, ReadOptions options) throws IOException {
        try (Recording recording = Recording.open(file, options)) {
            Samples samples = recording.load(1 << 24);
            assertEquals(samples.capacity(), recording.samples().orElse(samples.capacity()));
            return new Read(samples, recording.metadata(), recording.warnings());
        }
    }

    public static void assertRefused(Path file, String select, String cause) {
        String message = assertThrows(BadInput.class, () -> read(file, options("", select)))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    /** Writes raw {@code cf32}. */
    public static Path write(Path file, Samples samples) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * samples.capacity()).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < samples.capacity(); n++) {
            bytes.putFloat(samples.re[n]).putFloat(samples.im[n]);
        }
        return Files.write(file, bytes.array());
    }
}
