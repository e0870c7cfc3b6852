package lowcrest.recording.format;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stretches of a file that hold samples, in order. One may reach past the file's end. */
public interface Extents {
    /** In bytes. */
    record Extent(long offset, long length) {}

    /** Null at the end. On a pipe, it is called only once the stretch before has been read. */
    @Nullable
    Extent next() throws IOException;

    static Extents of(List<Extent> list) {
        Iterator<Extent> rest = list.iterator();
        return () -> rest.hasNext() ? rest.next() : null;
    }

    /** Asks each of the steps for one stretch, and only when its turn has come. */
    static Extents inTurn(Extents... steps) {
        Iterator<Extents> rest = List.of(steps).iterator();
        return () -> rest.hasNext() ? rest.next().next() : null;
    }
}
