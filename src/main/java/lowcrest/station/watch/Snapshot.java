package lowcrest.station.watch;

import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One buffer that a stage fills for a reader. It belongs to one of them at a time, and one flag says which. So the stage never waits,
 * and with no reader it fills the buffer once and from then on only looks at the flag.
 */
public final class Snapshot<T> {
    private final T buffer;
    private volatile boolean full;
    private long filledNs;

    Snapshot(T buffer) {
        this.buffer = buffer;
    }

    /** For the stage: the buffer to fill, or null while the reader has not taken the last filling. */
    @Nullable
    T claim() {
        return full ? null : buffer;
    }

    void publish() {
        filledNs = System.nanoTime();
        full = true;
    }

    /** Lends a new filling, if any, with its {@link System#nanoTime}, and asks for the next. One thread at a time may call it. */
    public void take(ObjLongConsumer<T> reader) {
        if (full) {
            try {
                reader.accept(buffer, filledNs);
            } finally {
                full = false;
            }
        }
    }
}
