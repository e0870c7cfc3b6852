package lowcrest.recording;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.Goldens;
import lowcrest.dsp.Loss;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our SigMF, with its profile and each kind of loss. */
class GoldenRecordingTest {
    private static final Map<String, String> PROFILE =
            Map.of("subcarriers", "128", "prefix", "0.25", "crossfade", "8", "oversample", "4", "rate", "8000000");

    @Test
    void isStillWritten(@TempDir Path folder) throws IOException {
        Path meta = folder.resolve("new.sigmf-meta");
        Path data = folder.resolve("new.sigmf-data");
        try (FileChannel metaChannel = FileChannel.open(meta, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileChannel dataChannel = FileChannel.open(data, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            RecordingWriter writer = new RecordingWriter(
                    Target.of(folder.resolve("new"), Optional.empty(), Datatype.CS8),
                    Metadata.of(OptionalDouble.of(8e6), OptionalDouble.of(915e6))
                            .withProfile(PROFILE),
                    new RecordingWriter.Opener() {
                        @Override
                        public FileChannel create(Path file) {
                            return file.equals(meta) ? metaChannel : dataChannel;
                        }

                        @Override
                        public WritableByteChannel standardOutput() {
                            throw new AssertionError();
                        }
                    });
            writer.write(Fixtures.tone(4, 0.25, 0.5), 4);
            for (Loss loss : Loss.values()) {
                writer.gap(10, loss);
                writer.write(Fixtures.tone(4, 0.25, 0.5), 4);
            }
            writer.finish();
        }
        ObjectMapper json = new ObjectMapper();
        assertEquals(
                json.readTree(Goldens.FOLDER.resolve("recording-v1.sigmf-meta").toFile()),
                json.readTree(meta.toFile()));
        assertArrayEquals(
                Files.readAllBytes(Goldens.FOLDER.resolve("recording-v1.sigmf-data")), Files.readAllBytes(data));
    }

    @Test
    void isStillRead() throws IOException {
        try (Recording recording = Recording.open(Goldens.FOLDER.resolve("recording-v1"), ReadOptions.NONE)) {
            Metadata metadata = recording.metadata();
            assertEquals(PROFILE, metadata.profile());
            assertEquals(
                    10, metadata.captures().get(3).lostSince(metadata.captures().get(2)));
            Fixtures.assertClose(Fixtures.tone(16, 0.25, 0.5), recording.load(100), 16, 1e-6f);
        }
    }
}
