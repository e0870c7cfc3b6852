package lowcrest.station;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.OutgoingFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Ring;
import lowcrest.station.ring.RingGauge;
import org.jspecify.annotations.Nullable;

/** Runs a transmit chain and the radio behind it, on a ring's threads or, if {@linkplain Threading#INLINE inline}, on the caller's. */
final class TransmitRing implements AutoCloseable {
    private static final int MOST_SLOTS = 4;

    /** A profile with long frames gets fewer slots, so that they take no more than this. */
    private static final int BUFFER_BYTES = 28 << 20;

    private enum Content {
        FRAME,
        SHAPED,
        SILENCE,
        END
    }

    private static final class Slot {
        OutgoingFrame frame;
        Content content = Content.SILENCE;
        Samples shaped = new Samples(0);

        /** Of silence, or of the shaped samples. */
        int count;

        Slot(OutgoingFrame frame) {
            this.frame = frame;
        }
    }

    private final Ring<Slot> ring;
    private @Nullable Slot held;

    /** The last slot to go, if its frame did not go with it. */
    private @Nullable Slot withUnsentFrame;

    /** The calling thread is woken whenever a slot has gone out. */
    TransmitRing(Station station, Chain chain) {
        Radio radio = station.radio;
        Threading threading = station.threading;

        List<Consumer<Slot>> stages =
                new ArrayList<>(threading.pair(onFrames(chain.modulator()), onFrames(chain.driver())));
        List<String> names = stages.size() == 1
                ? List.of("modulator and predistorter", "output")
                : List.of("modulator", "crest reduction and predistorter", "output");
        stages.add(slot -> {
            switch (slot.content) {
                case END -> radio.endTransmission();
                case SILENCE -> {
                    radio.idle(slot.count);
                    station.samplesSent.addAndGet(radio.isRealTime() ? 0 : slot.count);
                }
                case SHAPED -> {
                    radio.transmit(slot.shaped, slot.count);
                    station.samplesSent.addAndGet(slot.count);
                }
                case FRAME -> {
                    radio.transmit(slot.frame.samples, slot.frame.sampleCount());
                    station.samplesSent.addAndGet(slot.frame.sampleCount());
                    chain.sent().accept(slot.frame);
                }
            }
        });
        Supplier<Slot> newSlot = () -> new Slot(chain.frames().get());
        if (threading.isInline()) {
            Consumer<Slot> all = stages.stream().reduce(Consumer::andThen).orElseThrow();
            ring = new Ring<>("transmit", 1, newSlot, List.of(), List.of(), all, threading.waiting(), station.breaker);
            return;
        }
        // A simulated radio keeps a frame of its own, and only a real-time one must have the next ready.
        long affordable = BUFFER_BYTES / FrameLayout.bufferBytes(station.profile);
        int slots = affordable >= MOST_SLOTS ? MOST_SLOTS : affordable > 2 || radio.isRealTime() ? 2 : 1;
        ring = new Ring<>("transmit", slots, newSlot, stages, threading.waiting(), station.breaker);
        ring.wake(Thread.currentThread());
        if (threading.watch().sender() != null) {

            threading.watch().show(ring, "transmit frames", RingGauge.Kind.FEEDS, names, null);
        }
    }

    void start() {
        ring.start();
    }

    /** Returns whether {@link #frame} would return without waiting. */
    boolean hasRoom() {
        return held != null || ring.hasRoom();
    }

    /** Returns whether everything has gone out. */
    boolean isDrained() {
        return ring.filled() == 0;
    }

    /** The frame to fill; the same one until it has been sent. */
    OutgoingFrame frame() {
        return slot().frame;
    }

    /** Sends {@link #frame}, and returns its length. */
    int send() {
        int samples = frame().sampleCount();
        publish(Content.FRAME);
        return samples;
    }

    /** Sends so many zeros, and returns their number. */
    int silence(int samples) {
        slot().count = samples;
        publish(Content.SILENCE);
        return samples;
    }

    /** Sends samples that have been shaped already and will not change, and returns their number. */
    int sendShaped(Samples samples, int count) {
        slot().shaped = samples;
        slot().count = count;
        publish(Content.SHAPED);
        return count;
    }

    /** Has the transmitter turned off after what has been sent. */
    void endTransmission() {
        publish(Content.END);
    }

    @Override
    public void close() {
        ring.close();
    }

    private Slot slot() {
        if (held == null) {
            held = ring.claim();
            if (withUnsentFrame != null) {
                // No stage looks at the frame of such a slot.
                OutgoingFrame unsent = withUnsentFrame.frame;
                withUnsentFrame.frame = held.frame;
                held.frame = unsent;
            }
        }
        return held;
    }

    private void publish(Content content) {
        slot().content = content;
        withUnsentFrame = content == Content.FRAME ? null : held;
        held = null;
        ring.publish();
        ring.poll();
    }

    private static Consumer<Slot> onFrames(Consumer<OutgoingFrame> stage) {
        return slot -> {
            if (slot.content == Content.FRAME) {
                stage.accept(slot.frame);
            }
        };
    }
}
