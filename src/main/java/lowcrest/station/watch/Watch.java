package lowcrest.station.watch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import lowcrest.station.SampleRing;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.Ring;
import lowcrest.station.ring.RingGauge;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Where running nodes show themselves to a reader on another thread. It serves one transmitter and one receiver at a time.
 *
 * @param gauges the rings by name; null if nobody looks
 */
public record Watch(
        @Nullable SendTap sender,
        @Nullable ReceiveTap receiver,
        @Nullable Map<String, RingGauge> gauges) {
    /** Nobody looks, and the nodes do nothing for it. */
    public static final Watch NONE = new Watch(null, null, null);

    public static Watch of(Profile profile, boolean sends, boolean receives) {
        return new Watch(
                sends ? new SendTap(profile) : null,
                receives ? new ReceiveTap(profile) : null,
                new ConcurrentSkipListMap<>(Comparator.reverseOrder()));
    }

    /** For the sending end, whose own receiver hears only replies, and shows only its rings. */
    public Watch sendingEnd() {
        return new Watch(sender, null, gauges);
    }

    /** For the receiving end, whose own transmitter sends only replies, and is not shown. */
    public Watch receivingEnd() {
        return new Watch(null, receiver, gauges);
    }

    /** The latest ring of each name, the transmitter's first. */
    public List<RingGauge> rings() {
        return gauges == null ? List.of() : List.copyOf(gauges.values());
    }

    /** A stage behind a radio, whose samples are also shown. */
    public Consumer<SampleRing.Block> showing(Consumer<SampleRing.Block> stage) {
        return receiver == null
                ? stage
                : block -> {
                    receiver.hear(block.samples, block.count, block.afterGap);
                    stage.accept(block);
                };
    }

    public void showSamples(Ring<?> ring, boolean realTime, ReceiveCounters counters) {
        RingGauge.Kind kind = realTime ? RingGauge.Kind.DROPS : RingGauge.Kind.WAITS;
        show(ring, "samples heard", kind, List.of("search and demodulator"), counters);
    }

    /**
     * Shows a ring from now on. One that feeds a radio is filled by the calling thread, which is shown with it.
     *
     * @param stages a name for each of its threads
     * @param counters where its losses are counted, if it can have any
     */
    public void show(
            Ring<?> ring, String name, RingGauge.Kind kind, List<String> stages, @Nullable ReceiveCounters counters) {

        if (gauges == null) {
            return;
        }
        String prefix = receiver == null && kind != RingGauge.Kind.FEEDS ? "replies: " : "";
        List<RingGauge.Stage> all = new ArrayList<>();
        if (kind == RingGauge.Kind.FEEDS) {
            all.add(new RingGauge.Stage("policy and framer", Thread.currentThread()));
        }
        for (int n = 0; n < stages.size(); n++) {
            all.add(new RingGauge.Stage(prefix + stages.get(n), ring.threads().get(n)));
        }
        gauges.put(prefix + name, new RingGauge(prefix + name, kind, ring, List.copyOf(all), counters));
    }
}
