package lowcrest.station.watch;

import java.util.function.Consumer;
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

    /** Lends a new filling, if there is one, and asks for the next. One thread at a time may call it. */
    public void take(Consumer<T> reader) {
        if (full) {
            try {
                reader.accept(buffer);
            } finally {
                full = false;
            }
        }
    }

    /** Within {@link #take}: when it was filled, by {@link System#nanoTime}. */
    public long filledNs() {
        return filledNs;
    }
}
