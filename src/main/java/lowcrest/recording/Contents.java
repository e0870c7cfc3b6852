package lowcrest.recording;

import java.io.IOException;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What a reader found in a file. {@code metadata} holds only what the file itself says. */
record Contents(FileKind kind, Signal signal, Metadata metadata) {
    /** Starts passes over the samples. */
    interface Passes {
        SampleSource start() throws IOException;
    }

    /** The samples, how they are stored, and their number if it is known. */
    record Signal(Datatype type, OptionalLong samples, Passes passes) {}

    /** Of a file that says nothing about its samples. */
    static Contents bare(FileKind kind, Signal signal) {
        return new Contents(kind, signal, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()));
    }
}
