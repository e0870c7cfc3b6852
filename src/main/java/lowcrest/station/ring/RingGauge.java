package lowcrest.station.ring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A ring as a reader is shown it: what its filling means, and which threads work on it.
 *
 * @param counters where its losses are counted, if it can have any
 */
public record RingGauge(
        String name,
        Kind kind,
        Ring<?> ring,
        List<Stage> stages,
        @Nullable ReceiveCounters counters) {
    /** What a full ring means. */
    public enum Kind {
        /** A real-time radio fills it, and samples are lost once it is full. */
        DROPS,
        /** Whoever fills it waits. */
        WAITS,
        /** It holds the frames that are ready for a radio, so full is best. */
        FEEDS
    }

    /** A thread, and what it does. */
    public record Stage(String name, Thread thread) {}

    public long lostSamples() {
        return counters == null ? 0 : counters.lostSamples();
    }

    public long overruns() {
        return counters == null ? 0 : counters.overruns();
    }
}
