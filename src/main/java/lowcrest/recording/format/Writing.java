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

/** How a {@link Format} is written. */
public interface Writing {
    /** The type to write if the user names none: where the format has one, a type that holds {@code natural} exactly. */
    default Datatype usual(Datatype natural) {
        return Datatype.CF32;
    }

    /** How the wanted type is stored. One that the format cannot hold is refused. */
    Datatype stored(Path name, Datatype wanted);

    /** Those that the name stands for, with the samples last. */
    default List<Path> files(Path name) {
        return List.of(name);
    }

    /**
     * Starts a recording.
     *
     * @param files empty, and open for reading too, as {@link #files} lists them; the caller closes them
     */
    FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException;

    /** What a reader will find of this metadata in the files. */
    default Metadata kept(Metadata metadata) {
        return Metadata.of(OptionalDouble.empty(), OptionalDouble.empty());
    }

    /** What the user should know before another program reads the file, as the rest of a sentence about it. */
    default Optional<String> caution(Metadata metadata) {
        return Optional.empty();
    }

    /** Refuses a length that the format cannot take. */
    default void requireRoom(Path name, long samples) {}

    /** For a format whose files must say their rate. */
    static double requireRateHz(Path name, Metadata metadata) {
        return metadata.sampleRateHz()
                .orElseThrow(() -> new BadInput(name + " needs a sample rate; give `rate`, or write another format"));
    }

    /** Returns the wanted type if its label is among these, and refuses it otherwise. */
    static Datatype among(Path name, Datatype wanted, String... labels) {
        if (!List.of(labels).contains(wanted.label())) {
            throw new BadInput(name + " cannot hold " + wanted.label() + "; choose " + String.join(", ", labels));
        }
        return wanted;
    }
}
