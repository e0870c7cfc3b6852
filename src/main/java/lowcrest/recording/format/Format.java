package lowcrest.recording.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A kind of file that holds samples. Each has a sub-package, and a line in {@code lowcrest.recording.Formats}. One that
 * lowcrest also writes is a {@link WritableFormat}.
 *
 * <p>A reader gives the samples, their scale, and the file's own rate and centre as {@link Contents}. It warns and refuses
 * through its {@link Request}, when it opens the file or later, during a pass.
 */
public abstract class Format {
    private static final int START_BYTES = 128;

    /** What results call it, such as {@code wav}. */
    public final String name;

    /** The endings of its files, in lower case and with no dot. Each is also a word for {@code format}. */
    public final List<String> endings;

    private final @Nullable IOPredicate<Bytes> magic;

    /** @param magic tests for the magic number, or the like, that all its files carry; null if they have none */
    protected Format(String name, List<String> endings, @Nullable IOPredicate<Bytes> magic) {
        this.name = name;
        this.endings = endings;
        this.magic = magic;
    }

    /** A test for files that start with this regular expression, in which each character stands for one byte. */
    protected static IOPredicate<Bytes> startsWith(String regex) {
        Pattern start = Pattern.compile(regex, Pattern.DOTALL);
        return bytes -> start.matcher(bytes.text(0, START_BYTES)).lookingAt();
    }

    /** Whether its files carry a magic number or the like. One that lacks it is then refused, whatever its name. */
    public final boolean hasMagic() {
        return magic != null;
    }

    /** Whether the bytes carry its magic, which beats the file's name. */
    public final boolean recognises(Bytes bytes) throws IOException {
        return magic != null && magic.test(bytes);
    }

    /** Guesses whether bytes with no magic are of this format. The guess counts only where no name or option says anything. */
    public boolean resembles(Bytes bytes) throws IOException {
        return false;
    }

    /** Whether a file that has no magic is of this format, by its name or by another file beside it. It beats {@code format}. */
    public boolean claims(Path file) throws IOException {
        return false;
    }

    /** Whether the first of its files holds nothing but samples, so that SigMF metadata can describe it. */
    public boolean isSamplesAlone() {
        return false;
    }

    /** Reads the header. The bytes stay open until the recording is closed. */
    public abstract Contents read(Request request, Bytes bytes) throws IOException;

    /** The rest of the refusal of a file that is named as this format and lacks its magic, if there is better advice than raw. */
    public Optional<String> withoutMagic() {
        return Optional.empty();
    }
}
