package lowcrest.station;

import java.util.List;
import java.util.function.Consumer;
import lowcrest.station.ring.Waiting;
import lowcrest.station.watch.Watch;

/** How a node's stages are run, and who watches them. Results never depend on it. */
public record Threading(Waiting waiting, int cores, Watch watch) {
    /** No threads: the transmit chain runs on the station's own. Sweeps use it, as they are parallel already. */
    public static final Threading INLINE = new Threading(Waiting.BLOCKING, 0, Watch.NONE);

    /** Up to this many cores, neighbouring stages share a thread: handing over would cost more than it gains. */
    private static final int FEW_CORES = 3;

    /** One demodulator cannot feed more. */
    private static final int MOST_DECODERS = 4;

    public Threading watchedBy(Watch other) {
        return new Threading(waiting, cores, other);
    }

    public static Threading of(Waiting waiting) {
        return new Threading(waiting, Runtime.getRuntime().availableProcessors(), Watch.NONE);
    }

    boolean isInline() {
        return cores == 0;
    }

    /** Decoders with threads of their own: as many as the cores that the radio, the demodulator and the link leave free. */
    int decoders() {
        return Math.max(0, Math.min(MOST_DECODERS, cores - FEW_CORES));
    }

    /** Two stages as the work of one thread or of two. */
    <T> List<Consumer<T>> pair(Consumer<T> first, Consumer<T> second) {
        return cores <= FEW_CORES ? List.of(first.andThen(second)) : List.of(first, second);
    }
}
