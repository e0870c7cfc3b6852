package lowcrest.recording.format;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The one run of bytes that holds a file's samples, with a warning if the file ends inside it. */
public final class Stretch implements Extents {
    private final Request request;
    private final Bytes bytes;
    private final Extent extent;
    private boolean given;

    private Stretch(Request request, Bytes bytes, Extent extent) {
        this.request = request;
        this.bytes = bytes;
        this.extent = extent;
    }

    /** The samples in so many bytes from the offset; a length of {@link Bytes#ENDLESS} is all the rest. */
    public static Contents.Signal signal(
            Request request, Bytes bytes, BinarySource.Layout layout, long offset, long length) throws IOException {
        return BinarySource.signal(
                request, bytes, layout, () -> new Stretch(request, bytes, new Extent(offset, length)));
    }

    @Override
    public @Nullable Extent next() throws IOException {
        if (!given) {
            given = true;
            return extent;
        } else if (extent.length() != Bytes.ENDLESS && !bytes.reaches(extent.offset() + extent.length())) {
            request.warnOfMissingEnd();
        }
        return null;
    }
}
