package lowcrest.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.amplifier.Emission;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Mode;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Shaper;
import lowcrest.radio.Radio;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The transmitting node. The caller's thread frames; the ring's stages modulate, shape and hand to the radio.
 *
 * <pre>
 *   link ► [ modulator ► crest reduction and predistortion ► radio ]
 * </pre>
 */
public final class TransmitNode {
    /**
     * What a run sent.
     *
     * @param finished false if the link timed out
     * @param modes data frames by mode, in the registry's order
     */
    public record Result(
            boolean finished,
            boolean heardFeedback,
            long frames,
            long probes,
            long samples,
            Map<Mode, Long> modes,
            Emission emission) {}

    private enum Content {
        FRAME,
        SILENCE,
        END
    }

    private static final class Slot {
        final OutgoingFrame frame;
        Content content = Content.SILENCE;

        Slot(Profile profile) {
            frame = new OutgoingFrame(profile);
        }
    }

    private static final int SLOTS = 4;
    /** How finely a waiting sender looks for feedback; also the silence before and after a run. */
    private static final int SILENCE_CHIPS = 1024;

    private final Profile profile;
    private final Shaper shaper;
    private final Modulator modulator;
    private final Consumer<OutgoingFrame> observer;
    private final int silenceSamples;
    private final long[] modeCounts = new long[Mode.ALL.size()];
    private final Emission emission = new Emission();
    private final LinkSettings settings;
    private long probes;
    private volatile long frames;
    private volatile long samples;

    /**
     * Calibrates the drive, which may refuse the settings.
     *
     * @param observer borrows each frame just after the radio has taken it
     */
    public TransmitNode(LinkSettings settings, DriveSettings drive, Consumer<OutgoingFrame> observer) {
        this.settings = settings;
        this.observer = observer;
        profile = settings.profile();
        modulator = new Modulator(profile);
        shaper = new Shaper(
                profile,
                drive,
                Shaper.Metering.ON,
                settings.choices().waveforms(),
                settings.choices().modulations());
        silenceSamples = SILENCE_CHIPS * profile.oversample();
    }

    /** Data frames so far; any thread may ask. */
    public long frames() {
        return frames;
    }

    /** Samples so far; any thread may ask. */
    public long samples() {
        return samples;
    }

    /**
     * Sends until the link has finished or timed out. A node runs once.
     *
     * @param feedback null for a one-way link
     */
    public Result run(
            DatagramSource source,
            @Nullable FeedbackSource feedback,
            Radio radio,
            Threading threading,
            Breaker breaker) {
        LinkSender sender = new LinkSender(settings, shaper::expected, source, feedback);
        List<Consumer<Slot>> stages =
                new ArrayList<>(threading.pair(onFrames(modulator::modulate), onFrames(shaper::shape)));
        stages.add(slot -> emit(slot, radio));
        try (Ring<Slot> ring =
                new Ring<>("transmit", SLOTS, () -> new Slot(profile), stages, threading.waiting(), breaker)) {
            LinkSender.Step last = frame(sender, ring, breaker);
            put(ring, Content.END);
            ring.drain();
            Map<Mode, Long> modes = new LinkedHashMap<>();
            Mode.ALL.stream()
                    .filter(mode -> modeCounts[mode.index()] > 0)
                    .forEach(mode -> modes.put(mode, modeCounts[mode.index()]));
            return new Result(
                    last == LinkSender.Step.FINISHED, sender.heardFeedback(), frames, probes, samples, modes, emission);
        }
    }

    private LinkSender.Step frame(LinkSender sender, Ring<Slot> ring, Breaker breaker) {
        put(ring, Content.SILENCE);
        long now = silenceSamples;
        while (true) {
            breaker.check();
            Slot slot = ring.claim();
            LinkSender.Step step = sender.next(now, slot.frame);
            slot.content = step == LinkSender.Step.SEND ? Content.FRAME : Content.SILENCE;
            now += step == LinkSender.Step.SEND ? slot.frame.sampleCount() : silenceSamples;
            ring.publish();
            if (step == LinkSender.Step.FINISHED || step == LinkSender.Step.TIMED_OUT) {
                return step;
            }
        }
    }

    private static void put(Ring<Slot> ring, Content content) {
        ring.claim().content = content;
        ring.publish();
    }

    private static Consumer<Slot> onFrames(Consumer<OutgoingFrame> stage) {
        return slot -> {
            if (slot.content == Content.FRAME) {
                stage.accept(slot.frame);
            }
        };
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only this stage writes the counters
    private void emit(Slot slot, Radio radio) {
        OutgoingFrame frame = slot.frame;
        if (slot.content == Content.END) {
            radio.endTransmission();
        } else if (slot.content == Content.SILENCE) {
            radio.idle(silenceSamples);
            samples += silenceSamples;
        } else {
            radio.transmit(frame.samples, frame.sampleCount());
            samples += frame.sampleCount();
            emission.add(frame.emission);
            if (frame.isProbe()) {
                probes++;
            } else {
                frames++;
                modeCounts[frame.mode.index()]++;
            }
            observer.accept(frame);
        }
    }
}
