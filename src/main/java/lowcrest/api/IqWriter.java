package lowcrest.api;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.config.ProfileOptions;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.Target;
import lowcrest.waveform.Profile;

/**
 * Writes a recording, which is whole once closed. The name's ending picks the format: {@code sigmf}, {@code wav}, {@code npy}, {@code
 * mat}, {@code csv}, {@code wv}, {@code C16}, {@code cs8}, {@code cu8}, {@code cs16}, {@code cf32} or {@code cf64}, and otherwise a SigMF pair. A file that
 * exists is never replaced.
 */
public final class IqWriter implements Closeable {
    private final Map<Path, FileChannel> files = new LinkedHashMap<>();
    private final RecordingWriter writer;
    private boolean closed;

    private IqWriter(Path file, Metadata metadata) throws IOException {
        try {
            writer = new RecordingWriter(Target.of(file, Optional.empty(), Datatype.CF32), metadata, new Opener());
        } catch (IOException | RuntimeException e) {
            closeFiles();
            for (Path made : files.keySet()) {
                Files.delete(made);
            }
            throw e;
        }
    }

    /** Starts a recording at this sample rate. */
    public static IqWriter create(Path file, double sampleRateHz) throws IOException {
        return new IqWriter(file, metadata(sampleRateHz, OptionalDouble.empty()));
    }

    /** Starts a recording at this sample rate and centre frequency. */
    public static IqWriter create(Path file, double sampleRateHz, double frequencyHz) throws IOException {
        return new IqWriter(file, metadata(sampleRateHz, OptionalDouble.of(frequencyHz)));
    }

    /** Starts a recording of frames. It notes the profile of these settings, so that the commands need not be told. */
    public static IqWriter create(Path file, Settings settings) throws IOException {
        Profile profile = ProfileOptions.resolve(settings.ofModem());
        return new IqWriter(
                file,
                metadata(profile.sampleRateHz(), OptionalDouble.empty()).withProfile(ProfileOptions.describe(profile)));
    }

    /** Appends a whole buffer. */
    public void write(Iq samples) throws IOException {
        write(samples, samples.size());
    }

    /** Appends the first {@code count} samples of a buffer. */
    public void write(Iq samples, int count) throws IOException {
        Objects.checkFromIndexSize(0, count, samples.size());
        if (closed) {
            throw new IOException("the recording is closed");
        }
        try {
            writer.write(samples.samples, count);
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e.getCause());
        }
    }

    /** Returns what the file does not keep, such as samples that were clipped to fit its integers. */
    public List<String> warnings() {
        return writer.warnings();
    }

    @Override
    public void close() throws IOException {
        closed = true;
        try {
            writer.finish();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e.getCause());
        } finally {
            closeFiles();
        }
    }

    private void closeFiles() throws IOException {
        for (FileChannel channel : files.values()) {
            channel.close();
        }
    }

    private static Metadata metadata(double sampleRateHz, OptionalDouble frequencyHz) {
        if (!(sampleRateHz > 0 && Double.isFinite(sampleRateHz) && Double.isFinite(frequencyHz.orElse(0)))) {
            throw new BadInput("a sample rate must be positive and finite, and a frequency finite");
        }
        return Metadata.of(OptionalDouble.of(sampleRateHz), frequencyHz);
    }

    private final class Opener implements RecordingWriter.Opener {
        @Override
        public FileChannel create(Path file) throws IOException {
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
            files.put(file, channel);
            return channel;
        }

        @Override
        public WritableByteChannel standardOutput() {
            throw new BadInput("the library does not write to standard output; name a file");
        }
    }
}
