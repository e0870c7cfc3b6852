package lowcrest.recording.blue;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.latin;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlueTest {
    private static final float[] VALUES = {0.5f, -0.25f};

    @TempDir
    Path folder;

    /** One sample at 3 MS/s, and two keywords in the third block. */
    static ByteBuffer bigEndian() {
        ByteBuffer file = ByteBuffer.allocate(1024 + 40).put(latin("BLUEIEEEIEEE"));
        file.putInt(24, 2)
                .putInt(28, 40)
                .putDouble(32, 512)
                .putDouble(40, 8)
                .putInt(48, 1001)
                .put(52, latin("CF"));
        file.putDouble(264, 1 / 3e6).putInt(272, 1).putFloat(512, VALUES[0]).putFloat(516, VALUES[1]);
        file.position(1024).putInt(16).putShort((short) 12).put(latin("\4AtextNOTE"));
        return file.putInt(24)
                .putShort((short) 16)
                .put(latin("\7D"))
                .putDouble(915e6)
                .put(latin("RF_FREQ"));
    }

    private Path write(ByteBuffer file) throws IOException {
        byte[] bytes = new byte[file.capacity()];
        file.get(0, bytes);
        return Files.write(folder.resolve("a.tmp"), bytes);
    }

    @Test
    void keywordsGiveTheCentreAndAreNoSamples() throws IOException {
        Recordings.Read read = read(write(bigEndian())).warning("");
        assertArrayEquals(VALUES, read.values());
        assertEquals(Metadata.of(OptionalDouble.of(3e6), OptionalDouble.of(915e6)), read.metadata());
    }

    @Test
    void detachedSamplesAreFoundBesideTheHeader() throws IOException {
        Path header = write(bigEndian().putInt(12, 1).putDouble(32, 0));
        assertRefused(header, "", ".det file");
        Files.write(
                folder.resolve("a.det"),
                ByteBuffer.allocate(8).putFloat(1).putFloat(2).array());
        assertArrayEquals(new float[] {1, 2}, read(header).warning("").values());
    }

    @Test
    void whatIsNotIqInTimeIsNamed() throws IOException {
        assertRefused(write(bigEndian().putInt(272, 3)), "", "a spectrum");
        assertRefused(write(bigEndian().putInt(48, 2000)), "", "frames or records");
        assertRefused(write(bigEndian().put(52, latin("SF"))), "", "single real channel");
        assertRefused(write(bigEndian().putInt(28, BlueFormat.MAX_KEYWORD_BYTES + 1)), "", "1 MiB of keywords");
    }
}
