package lowcrest.recording.mat;

import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;

class MatSinkTest {
    private static final Metadata METADATA = Metadata.of(OptionalDouble.of(2e6), OptionalDouble.of(915e6));

    @TempDir
    Path folder;

    /** An odd count needs padding, and one past 65,536 is sorted in two runs. */
    @ParameterizedTest
    @CsvSource({"cf32, 70001", "cf64, 3"})
    void aKillAfterAnyStepOfFinishingLosesNothing(String type, int count) throws IOException {
        Path path = folder.resolve("a.mat");
        Samples noise = Fixtures.noise(count, 1);
        List<byte[]> states = new ArrayList<>();
        try (FileChannel file = new Watched(path, states)) {
            MatSink sink = new MatSink(file, Datatype.named(type).orElseThrow(), METADATA);
            sink.write(noise, count);
            sink.update(METADATA);
            try (MatFile growing = Mat5.readFromFile(path.toFile())) {
                assertEquals(noise.im[count - 1], growing.getMatrix("iq").getFloat(1, count - 1));
            }
            states.clear();
            sink.finish(METADATA);
        }
        assertTrue(states.size() > 10);
        for (byte[] state : states) {
            Recordings.Read read = read(Files.write(folder.resolve("killed.mat"), state));
            assertArrayEquals(noise.re, read.samples().re);
            assertArrayEquals(noise.im, read.samples().im);
            assertEquals(METADATA, read.metadata());
        }
        try (MatFile finished = Mat5.readFromFile(path.toFile())) {
            Matrix iq = finished.getMatrix("iq");
            assertArrayEquals(new int[] {count, 1}, iq.getDimensions());
            assertEquals(noise.im[count - 1], iq.getImaginaryFloat(count - 1));
        }
    }

    /** Notes the file's contents after each change in place. */
    private static final class Watched extends FileChannel {
        private final Path path;
        private final FileChannel file;
        private final List<byte[]> states;

        Watched(Path path, List<byte[]> states) throws IOException {
            this.path = path;
            this.states = states;
            file = FileChannel.open(
                    path, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
        }

        @Override
        public int write(ByteBuffer bytes, long position) throws IOException {
            int count = file.write(bytes, position);
            states.add(Files.readAllBytes(path));
            return count;
        }

        @Override
        public FileChannel truncate(long size) throws IOException {
            file.truncate(size);
            states.add(Files.readAllBytes(path));
            return this;
        }

        @Override
        public int write(ByteBuffer bytes) throws IOException {
            return file.write(bytes);
        }

        @Override
        public int read(ByteBuffer bytes, long position) throws IOException {
            return file.read(bytes, position);
        }

        @Override
        public long position() throws IOException {
            return file.position();
        }

        @Override
        public long size() throws IOException {
            return file.size();
        }

        @Override
        protected void implCloseChannel() throws IOException {
            file.close();
        }

        @Override
        public int read(ByteBuffer bytes) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long read(ByteBuffer[] bytes, int offset, int length) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long write(ByteBuffer[] bytes, int offset, int length) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileChannel position(long position) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void force(boolean metadata) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long transferTo(long position, long count, WritableByteChannel target) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long transferFrom(ReadableByteChannel source, long position, long count) {
            throw new UnsupportedOperationException();
        }

        @Override
        public MappedByteBuffer map(MapMode mode, long position, long size) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileLock lock(long position, long size, boolean shared) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileLock tryLock(long position, long size, boolean shared) {
            throw new UnsupportedOperationException();
        }
    }
}
