package lowcrest.recording.format;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import org.apache.commons.io.function.IOPredicate;
import org.jspecify.annotations.Nullable;

/** A format that lowcrest writes as well as reads. */
public abstract class WritableFormat extends Format {
    private final List<String> types;

    /** @param types the labels of the sample types that it can hold, the usual one first; none if it holds any */
    protected WritableFormat(String name, List<String> endings, @Nullable IOPredicate<Bytes> magic, String... types) {
        super(name, endings, magic);
        this.types = List.of(types);
    }

    /** The type to write if the user names none: where the format has one, a type that holds {@code natural} exactly. */
    public Datatype usual(Datatype natural) {
        return types.stream().findFirst().flatMap(Datatype::named).orElse(Datatype.CF32);
    }

    /** How the wanted type is stored. One that the format cannot hold is refused. */
    public Datatype stored(Path name, Datatype wanted) {
        if (!types.isEmpty() && !types.contains(wanted.label())) {
            throw new BadInput(name + " cannot hold " + wanted.label() + "; choose " + String.join(", ", types));
        }
        return wanted;
    }

    /** The files that the name stands for, with the samples last. */
    public List<Path> files(Path name) {
        return List.of(name);
    }

    /**
     * Starts a recording.
     *
     * @param files empty, and open for reading too, as {@link #files} lists them; the caller closes them
     */
    public abstract FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata)
            throws IOException;

    /** What a reader will find of this metadata in the files. */
    public Metadata kept(Metadata metadata) {
        return Metadata.of(OptionalDouble.empty(), OptionalDouble.empty());
    }

    /** What the user should know before another program reads the file, as the rest of a sentence about it. */
    public Optional<String> caution(Metadata metadata) {
        return Optional.empty();
    }

    /** Refuses a length that the format cannot take. */
    public void requireRoom(Path name, long samples) {}

    /** For a format whose files must say their rate. */
    protected static double requireRateHz(Path name, Metadata metadata) {
        return metadata.sampleRateHz()
                .orElseThrow(() -> new BadInput(name + " needs a sample rate; give `rate`, or write another format"));
    }
}
