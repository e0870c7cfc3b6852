package lowcrest.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.dsp.Loss;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingWriterTest {
    private static final Samples NOISE = Fixtures.tone(1000, 0.0123, 0.5);

    @TempDir
    Path folder;

    private final List<FileChannel> channels = new ArrayList<>();

    @AfterEach
    void close() throws IOException {
        for (FileChannel channel : channels) {
            channel.close();
        }
    }

    private RecordingWriter writer(String name) throws IOException {
        return new RecordingWriter(
                Target.of(folder.resolve(name), Optional.empty(), Datatype.CF32),
                Metadata.of(OptionalDouble.of(1e6), OptionalDouble.empty()),
                new RecordingWriter.Opener() {
                    @Override
                    public FileChannel create(Path file) throws IOException {
                        channels.add(
                                0,
                                FileChannel.open(
                                        file,
                                        StandardOpenOption.CREATE_NEW,
                                        StandardOpenOption.READ,
                                        StandardOpenOption.WRITE));
                        return channels.get(0);
                    }

                    @Override
                    public WritableByteChannel standardOutput() {
                        throw new AssertionError();
                    }
                });
    }

    @ParameterizedTest
    @CsvSource({
        "a, 2000, ''",
        "a.csv, 2000, ''",
        "a.wav, 2000, longer than its header",
        "a.C16, 2000, ''",
        "a.wv, 2000, longer than its header",
        "a.npy, 2000, longer than its header",
        "a.sigmf, 2000, longer than its header"
    })
    void aRecordingThatIsNeverFinishedOpens(String name, int samples, String warning) throws IOException {
        RecordingWriter writer = writer(name);
        writer.write(NOISE, 1000);
        writer.checkpoint();
        Recordings.read(folder.resolve(name)).warning("");
        writer.write(NOISE, 1000);
        Samples read = Recordings.read(folder.resolve(name)).warning(warning).samples();
        assertEquals(samples, read.capacity());
        Fixtures.assertClose(NOISE, read, 1000, name.matches("a.(wv|C16)") ? 3e-5f : 0);
    }

    /** There are more than an archive has left room for. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "a.sigmf"})
    void theGlobalIndexJumpsByEachLoss(String name) throws IOException {
        RecordingWriter writer = writer(name);
        for (int n = 1; n <= 200; n++) {
            writer.write(NOISE, 10);
            writer.gap(n, Loss.EXACT);
        }
        writer.write(NOISE, 10);
        writer.finish();
        List<Capture> captures = Recordings.read(folder.resolve(name))
                .warning("200 places")
                .metadata()
                .captures();
        assertEquals(2000, captures.get(200).start());
        assertEquals(2000 + 200 * 201 / 2, captures.get(200).globalIndex().orElseThrow());
    }
}
