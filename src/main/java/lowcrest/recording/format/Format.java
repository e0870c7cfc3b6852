package lowcrest.recording.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A kind of file that holds samples. Each has a sub-package, and a line in {@code lowcrest.recording.Formats}.
 *
 * <p>A reader gives the samples, their scale, and the file's own rate and centre as {@link Contents}. It warns and refuses
 * through its {@link Request}, when it opens the file or later, during a pass.
 */
public interface Format {
    /** What results call it, such as {@code wav}. */
    String name();

    /** The endings of its files, in lower case and with no dot. Each is also a word for {@code format}. */
    List<String> endings();

    /** Whether its files carry a magic number or the like. One that lacks it is then refused, whatever its name. */
    default boolean hasMagic() {
        return true;
    }

    /**
     * Whether the bytes are of this format. With {@link #hasMagic} the answer beats the file's name. Without, it is a guess, which
     * counts only where neither the name nor an option says anything.
     */
    boolean recognises(Bytes bytes) throws IOException;

    /** Whether a file that has no magic is of this format, by its name or by another file beside it. It beats {@code format}. */
    default boolean claims(Path file) throws IOException {
        return false;
    }

    /** Whether the first of its files holds nothing but samples, so that SigMF metadata can describe it. */
    default boolean isSamplesAlone() {
        return false;
    }

    /** Reads the header. The bytes stay open until the recording is closed. */
    Contents read(Request request, Bytes bytes) throws IOException;

    /** The rest of the refusal of a file that is named as this format and lacks its magic, if there is better advice than raw. */
    default Optional<String> withoutMagic() {
        return Optional.empty();
    }

    /** Empty for a format that is only read. */
    default Optional<Writing> writing() {
        return Optional.empty();
    }
}
