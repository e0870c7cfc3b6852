package lowcrest.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.dsp.Samples;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;

/** Samples to and from the files that commands take. */
final class RawFiles {
    private RawFiles() {}

    static Samples read(Path file) throws IOException {
        try (Recording recording = Recording.open(file, ReadOptions.NONE)) {
            return recording.load(1 << 22);
        }
    }

    /** As {@code cf32}. */
    static Path write(Path file, Samples x) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * x.capacity()).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < x.capacity(); n++) {
            bytes.putFloat(x.re[n]).putFloat(x.im[n]);
        }
        return Files.write(file, bytes.array());
    }
}
