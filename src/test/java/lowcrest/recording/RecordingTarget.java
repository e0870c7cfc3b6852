package lowcrest.recording;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.Fixtures;
import lowcrest.dsp.Loss;
import lowcrest.dsp.Samples;
import lowcrest.fuzz.FuzzTarget;

/** What the targets of all kinds of recording share. An input's first byte chooses how it is read, and the rest is the file. */
public abstract class RecordingTarget implements FuzzTarget {
    /** One way to read; the file {@code -} is a pipe. */
    public record Way(String file, String format, String select) {}

    /** Awkward 32-bit sizes, as words for the fuzzer. */
    protected static final String SIZES = " \0\0\0\0 \377\377\377\377 \377\377\377\177 \0\0\0\200 ";

    private static final int MOST_SAMPLES = 1 << 15;

    protected final Path scratch;
    private final List<Way> ways;
    private final Samples run = new Samples(500);

    protected RecordingTarget(Path scratch, Way... ways) {
        this.scratch = scratch;
        this.ways = List.of(ways);
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        Way way = ways.get(FuzzTarget.choice(input, ways.size()));
        InputStream usual = System.in;
        Path file = Path.of(way.file);
        if (Finder.isStandardStream(file)) {
            System.setIn(new ByteArrayInputStream(FuzzTarget.contents(input)));
        } else {
            file = Files.write(scratch.resolve(file), FuzzTarget.contents(input));
        }
        try (Recording recording = Recording.open(file, Recordings.options(way.format, way.select))) {
            use(recording);
            return true;
        } finally {
            System.setIn(usual);
        }
    }

    protected void use(Recording recording) throws IOException {
        double rateHz = recording.metadata().sampleRateHz().orElse(1);
        FuzzTarget.check(rateHz > 0 && Double.isFinite(rateHz), "a usable rate");
        SampleSource source = recording.read();
        long count = source.skip(1);
        for (int length = 1; length > 0 && count < MOST_SAMPLES; count += length) {
            length = source.read(run);
        }
        FuzzTarget.check(
                count >= MOST_SAMPLES || count == recording.samples().orElse(count),
                "as many samples as were promised");
    }

    /** The first file that our own writer makes for this name. */
    protected byte[] written(String name, Datatype type) throws IOException {
        Target target = Target.of(scratch.resolve(name), Optional.of(type), type);
        Metadata plain = Metadata.of(OptionalDouble.of(8e6), OptionalDouble.of(915e6));
        Annotation note = new Annotation(
                2, OptionalLong.of(3), Optional.of(new Annotation.Band(914e6, 916e6)), Map.of("core:label", "burst"));
        List<FileChannel> opened = new ArrayList<>();
        RecordingWriter writer = new RecordingWriter(
                target,
                new Metadata(plain.sampleRateHz(), plain.captures(), List.of(note), Map.of()),
                new RecordingWriter.Opener() {
                    @Override
                    public FileChannel create(Path file) throws IOException {
                        Files.write(file, new byte[0]);
                        opened.add(FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE));
                        return opened.get(opened.size() - 1);
                    }

                    @Override
                    public WritableByteChannel standardOutput() {
                        throw new UnsupportedOperationException();
                    }
                });
        writer.write(Fixtures.tone(6, 0.1, 0.5), 6);
        writer.gap(5, Loss.EXACT);
        writer.write(Fixtures.tone(6, 0.3, 0.5), 6);
        writer.finish();
        for (FileChannel channel : opened) {
            channel.close();
        }
        return Files.readAllBytes(target.files().get(0));
    }
}
