package lowcrest.station;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.Ring;
import lowcrest.station.ring.RingGauge;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A transmitting node's stages, running: modulator, then crest reduction and predistortion, then the radio. */
final class TransmitRing implements AutoCloseable {
    private static final int MOST_SLOTS = 4;

    /** A profile with long frames gets fewer slots, so that they take no more than this. */
    private static final int BUFFER_BYTES = 28 << 20;

    private enum Content {
        FRAME,
        SILENCE,
        END
    }

    private static final class Slot {
        final OutgoingFrame frame;
        Content content = Content.SILENCE;
        int silenceSamples;

        Slot(Profile profile) {
            frame = new OutgoingFrame(profile);
        }
    }

    private final Ring<Slot> ring;
    private @Nullable Slot held;

    /** @param sent borrows each frame once the radio has taken it */
    TransmitRing(
            Profile profile,
            AmplifierDriver shaper,
            Radio radio,
            Consumer<OutgoingFrame> sent,
            Threading threading,
            Breaker breaker) {
        List<Consumer<Slot>> stages =
                new ArrayList<>(threading.pair(onFrames(shaper.modulator()::modulate), onFrames(shaper::shape)));
        List<String> names = stages.size() == 1
                ? List.of("modulator and predistorter", "output")
                : List.of("modulator", "crest reduction and predistorter", "output");
        stages.add(slot -> {
            switch (slot.content) {
                case END -> radio.endTransmission();
                case SILENCE -> radio.idle(slot.silenceSamples);
                case FRAME -> {
                    radio.transmit(slot.frame.samples, slot.frame.sampleCount());
                    sent.accept(slot.frame);
                }
            }
        });
        // A simulated radio keeps a frame of its own, and only a live one must have the next ready.
        long affordable = BUFFER_BYTES / FrameLayout.bufferBytes(profile);
        int slots = affordable >= MOST_SLOTS ? MOST_SLOTS : affordable > 2 || radio.isRealTime() ? 2 : 1;
        ring = new Ring<>("transmit", slots, () -> new Slot(profile), stages, threading.waiting(), breaker);
        List<RingGauge.Stage> framer = List.of(new RingGauge.Stage("policy and framer", Thread.currentThread()));
        threading.watch().show(ring, "transmit frames", RingGauge.Kind.FEEDS, names, framer, null);
    }

    /** The frame to fill; the same one until something has been sent. */
    OutgoingFrame frame() {
        return slot().frame;
    }

    /** Sends {@link #frame}, and returns its length. */
    int send() {
        int samples = frame().sampleCount();
        publish(Content.FRAME);
        return samples;
    }

    void silence(int samples) {
        slot().silenceSamples = samples;
        publish(Content.SILENCE);
    }

    /** Returns once everything has gone out. */
    void endTransmission() {
        publish(Content.END);
        ring.drain();
    }

    @Override
    public void close() {
        ring.close();
    }

    private Slot slot() {
        if (held == null) {
            held = ring.claim();
        }
        return held;
    }

    private void publish(Content content) {
        slot().content = content;
        held = null;
        ring.publish();
    }

    private static Consumer<Slot> onFrames(Consumer<OutgoingFrame> stage) {
        return slot -> {
            if (slot.content == Content.FRAME) {
                stage.accept(slot.frame);
            }
        };
    }
}
