package lowcrest.station.ring;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** How full one ring is, and which threads work on it. */
public final class RingGauge {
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

    private final String name;
    private final Kind kind;
    private final int slots;
    private final IntSupplier filled;
    private final List<Stage> stages;
    private final @Nullable ReceiveCounters counters;
    private final AtomicInteger most = new AtomicInteger();

    public RingGauge(
            String name,
            Kind kind,
            int slots,
            IntSupplier filled,
            List<Stage> stages,
            @Nullable ReceiveCounters counters) {
        this.name = name;
        this.kind = kind;
        this.slots = slots;
        this.filled = filled;
        this.stages = List.copyOf(stages);
        this.counters = counters;
    }

    /** For the producer, each time that it has published a slot. */
    void note() {
        int now = filled.getAsInt();
        if (now > most.get()) {
            most.set(now);
        }
    }

    /** The most slots that were in use since the last call. */
    public int takeMostFilled() {
        return Math.max(most.getAndSet(0), filled.getAsInt());
    }

    public String name() {
        return name;
    }

    public Kind kind() {
        return kind;
    }

    public int slots() {
        return slots;
    }

    public List<Stage> stages() {
        return stages;
    }

    public long lostSamples() {
        return counters == null ? 0 : counters.lostSamples();
    }

    public long overruns() {
        return counters == null ? 0 : counters.overruns();
    }
}
