package lowcrest.recording.raw;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.SampleFormat;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** Samples alone, I then Q. Their type comes from the user or the file's name, and must be in the request. */
public final class RawFormat extends WritableFormat {
    /** The usual types, for messages. */
    public static final String TYPES = "cs8, cu8, cs16, cf32 or cf64";

    private static final int EXAMINED_BYTES = 1 << 15;

    public RawFormat() {
        super("raw", List.of(), /* magic= */ null);
    }

    @Override
    public boolean isSamplesAlone() {
        return true;
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        if (request.type().isEmpty()) {
            throw request.refusal("does not say how its samples are stored; give `format`" + advice(bytes));
        }
        BinarySource.Layout layout = request.layout(request.type().get(), 1, true);
        return Contents.bare(BinarySource.signal(request, bytes, layout, 0, Bytes.ENDLESS));
    }

    /**
     * Warns if the samples look like another type than the one that they are read as.
     *
     * @param resembled a format that the bytes look like
     */
    public static void doubt(Request request, Bytes bytes, Datatype type, Optional<Format> resembled)
            throws IOException {
        LikelyType looks = examine(bytes);
        Optional<String> likely =
                resembled.map(format -> format.name).or(() -> looks.guess().map(Datatype::label));
        boolean absurd = looks.isAbsurdAs(type);
        boolean guessable = type.isInteger() ? SampleFormat.of(type) != null : absurd || type.equals(Datatype.CF64);
        if (guessable && likely.isPresent() && !likely.get().equals(type.label())) {
            request.warn("was read as " + type.label() + " but looks like " + likely.get()
                    + "; if it is, give `format` " + likely.get());
        } else if (absurd) {
            request.warn("holds NaNs or absurd values when read as " + type.label() + "; check `format`");
        }
    }

    /** What follows {@code format} in a message: the types, and the likely one. */
    public static String advice(Bytes bytes) throws IOException {
        return " " + TYPES
                + examine(bytes)
                        .guess()
                        .map(type -> " (it looks like " + type.label() + ")")
                        .orElse("");
    }

    /** A file's middle, since its start may be silence or a tuning transient. */
    public static Bytes middle(Bytes bytes) {
        long start = bytes.isPipe() ? 0 : Math.max(0, bytes.size() - EXAMINED_BYTES) / 32 * 16;
        return bytes.part(start, EXAMINED_BYTES);
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        if (!FileName.of(name).type().orElse(wanted).equals(wanted)) {
            throw new BadInput(name + " is no name for " + wanted.label() + "; end it in ." + wanted.label());
        }
        return wanted;
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) {
        return new BinarySink(files.get(0), type);
    }

    private static LikelyType examine(Bytes bytes) throws IOException {
        return new LikelyType(middle(bytes).array(0, EXAMINED_BYTES));
    }
}
