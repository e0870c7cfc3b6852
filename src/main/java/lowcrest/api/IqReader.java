package lowcrest.api;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;
import lowcrest.recording.Stated;
import org.jspecify.annotations.Nullable;

/** Reads a recording in any format that the commands read: SigMF, WAV, raw, NumPy, MATLAB or CSV. Integers are scaled to ±1. */
public final class IqReader implements Closeable {
    private final Recording recording;
    private @Nullable SampleSource source;

    private IqReader(Recording recording) {
        this.recording = recording;
    }

    /** Opens a file, or a SigMF pair by its stem. */
    public static IqReader open(Path file) throws IOException {
        return new IqReader(Recording.open(file, ReadOptions.NONE));
    }

    /** Opens a file that does not say what it holds, in a format as {@code --format} takes it, such as {@code cs8}. */
    public static IqReader open(Path file, String format) throws IOException {
        return new IqReader(Recording.open(
                file, new ReadOptions(format, OptionalDouble.empty(), OptionalDouble.empty(), false, "")));
    }

    /** Returns the sample rate, if the file or its name says. */
    public OptionalDouble sampleRateHz() {
        return recording.sampleRate().stream().mapToDouble(Stated::hz).findFirst();
    }

    /** Returns the centre frequency, if the file or its name says. */
    public OptionalDouble frequencyHz() {
        return recording.frequency().stream().mapToDouble(Stated::hz).findFirst();
    }

    /** Puts the next samples into a buffer and returns their number: its size, but for the last run, and then 0. */
    public int read(Iq buffer) throws IOException {
        if (source == null) {
            source = recording.read();
        }
        return source.read(buffer.samples);
    }

    /** Returns the whole recording, however much has been read, and refuses one of more than {@code maxSamples}. */
    public Iq readAll(int maxSamples) throws IOException {
        return new Iq(recording.load(maxSamples));
    }

    /** Returns what is doubtful about the file, such as lost samples. The list is whole once the end has been read. */
    public List<String> warnings() {
        return recording.warnings();
    }

    @Override
    public void close() throws IOException {
        recording.close();
    }
}
