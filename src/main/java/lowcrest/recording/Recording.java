package lowcrest.recording;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import lowcrest.dsp.Samples;

/** A recording in any format, open for reading. Bad input is an {@link IllegalArgumentException} that names the cure. */
public final class Recording implements Closeable {
    private final Path data;
    private final SampleFormat layout;
    private final Optional<SigmfMetadata> header;
    private final ReadOptions options;
    private final List<Closeable> channels = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final long samples;

    private Recording(Path name, ReadOptions options) throws IOException {
        SigmfFiles files = SigmfFiles.named(name);
        this.options = options;
        header = Files.exists(files.meta()) ? Optional.of(SigmfMetadata.read(files.meta())) : Optional.empty();
        data = header.isPresent() ? files.data() : name;
        String type = options.format().isEmpty() ? name.toString().replaceFirst(".*\\.", "") : options.format();
        layout = header.map(SigmfMetadata::format)
                .or(() -> java.util.Arrays.stream(SampleFormat.values()).filter(known -> known.name().equalsIgnoreCase(type)).findFirst())
                .orElseThrow(() -> new IllegalArgumentException(name + " does not say how its samples are stored; give --format"));
        samples = Files.size(data) / layout.sampleBytes();
    }

    /** Opens a file, a SigMF recording's stem, or standard input as {@code -}, and reads its header. */
    public static Recording open(Path name, ReadOptions options) throws IOException {
        return new Recording(name, options);
    }

    /** For messages. */
    public String name() {
        return data.toString();
    }

    /** Those that it is read from. */
    public List<Path> files() {
        return List.of(data);
    }

    /** One of {@code sigmf wav npy mat text}, or for raw samples their type, such as {@code cu8}. */
    public String format() {
        return header.isPresent() ? "sigmf" : datatype().label();
    }

    /** Where the type of the samples was learnt. */
    public Origin formatOrigin() {
        return header.isPresent() ? Origin.HEADER : options.format().isEmpty() ? Origin.NAME : Origin.OPTION;
    }

    /** How the samples are stored, and so where they clip. Text counts as floats. */
    public Datatype datatype() {
        return Datatype.named(layout.name()).orElseThrow();
    }

    public Optional<Stated> sampleRate() {
        return Stated.best(options.sampleRateHz(), header.map(SigmfMetadata::sampleRateHz).orElse(OptionalDouble.empty()), OptionalDouble.empty());
    }

    /** The centre frequency of the first capture. */
    public Optional<Stated> frequency() {
        return Stated.best(options.frequencyHz(), header.map(SigmfMetadata::frequencyHz).orElse(OptionalDouble.empty()), OptionalDouble.empty());
    }

    /** Captures, annotations and the rest, with the rate and frequency that count. */
    public Metadata metadata() {
        return Metadata.of(sampleRate().stream().mapToDouble(Stated::hz).findFirst(), frequency().stream().mapToDouble(Stated::hz).findFirst());
    }

    /** How many there are; unknown for a pipe and for text. */
    public OptionalLong samples() {
        return OptionalLong.of(samples);
    }

    /** Whether {@link #read} may be called more than once, as it may not for a pipe. */
    public boolean isRereadable() {
        return true;
    }

    /** Starts a pass from the first sample. Passes are independent, and end when the recording is closed. */
    public SampleSource read() throws IOException {
        FileChannel channel = FileChannel.open(data);
        channels.add(channel);
        java.nio.ByteBuffer bytes = java.nio.ByteBuffer.allocate(8192 * layout.sampleBytes());
        Samples run = new Samples(8192);
        return (out, at, count) -> {
            int done = 0;
            for (int length = 1; done < count && length > 0; done += length) {
                channel.read(bytes.clear().limit(Math.min(8192, count - done) * layout.sampleBytes()));
                length = bytes.position() / layout.sampleBytes();
                layout.decode(bytes.array(), length, run);
                run.copyTo(0, out, at + done, length);
            }
            return done;
        };
    }

    /** All the samples, in a buffer of just their number. More than {@code maxSamples} are refused. */
    public Samples load(int maxSamples) throws IOException {
        SampleSource source = read();
        Samples all = new Samples(0);
        int count = 0;
        while (count == all.capacity()) {
            if (Math.max(count, samples().orElse(0)) > maxSamples) {
                throw new IllegalArgumentException(name() + " has over " + maxSamples
                        + " samples, the limit here; cut it with 'lowcrest convert --samples'");
            }
            long wanted = Math.max(samples().orElse(0) + 1, Math.max(4096, 2L * count));
            all = resized(all, count, (int) Math.min(wanted, maxSamples + 1L));
            count += source.read(all, count, all.capacity() - count);
        }
        return resized(all, count, count);
    }

    /** What the user should be told, each once. The list is whole only after a pass has reached the end. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() throws IOException {
        for (Closeable channel : channels) {
            channel.close();
        }
    }

    private static Samples resized(Samples samples, int count, int capacity) {
        Samples copy = new Samples(capacity);
        samples.copyTo(0, copy, 0, count);
        return copy;
    }
}
