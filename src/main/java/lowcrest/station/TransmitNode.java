package lowcrest.station;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import lowcrest.amplifier.Emission;
import lowcrest.coding.Modulation;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.modem.drive.Drives;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.warmup.RealTimeBudget;
import lowcrest.station.watch.SendTap;
import org.jspecify.annotations.Nullable;

/**
 * The transmitting node. The caller's thread frames, and a {@link TransmitRing} does the rest. {@link #run} keeps sample time,
 * for files and simulation; {@link LiveSender} runs the same node on the wall clock. A node runs once.
 */
public final class TransmitNode {
    /**
     * What a run sent.
     *
     * @param finished false if the link timed out, or the receiver gave up
     * @param samples frames and, on sample time, the silence between them
     * @param modes data frames by mode, in the registry's order
     * @param feedbackNoiseDb each subcarrier's reported noise against the mean signal; empty if no report gave it
     * @param leftOut what this machine was too slow for
     * @param overLimit the modulations that were left out because no level held them to the ACLR limit
     */
    public record Result(
            boolean finished,
            long feedbackBytes,
            long frames,
            long probes,
            long samples,
            Map<String, Long> modes,
            Emission emission,
            List<Double> feedbackNoiseDb,
            List<String> leftOut,
            List<String> overLimit) {
        public boolean heardFeedback() {
            return feedbackBytes > 0;
        }
    }

    /** How finely a waiting sender looks for feedback; also the silence before and after a run. */
    public static final int SILENCE_CHIPS = 1024;

    public LinkSettings settings;
    public final DriveSettings drive;
    private final AmplifierDriver shaper;
    private Drives drives;
    private List<String> leftOut = List.of();
    private final List<String> overLimit;

    private final Consumer<OutgoingFrame> observer;
    private final long[] modeCounts = new long[Mode.ALL.size()];
    private final Emission emission = new Emission();
    private final AtomicLong samples = new AtomicLong();
    private @Nullable SendTap shown;
    private boolean paced;
    private long frames;
    private long probes;

    /**
     * Calibrates the drive, which may refuse the settings.
     *
     * @param observer borrows each frame just after the radio has taken it
     */
    public TransmitNode(LinkSettings settings, DriveSettings drive, Consumer<OutgoingFrame> observer) {
        this.drive = drive;
        this.observer = observer;
        ModeChoices asked = settings.choices().within(settings.profile(), drive);
        shaper = new AmplifierDriver(
                settings.profile(),
                drive,
                AmplifierDriver.Metering.ON,
                asked.waveforms(),
                asked.blind().modulation());
        drives = shaper.drives();
        ModeChoices reachable = asked.reachableBy(drives);
        this.settings = settings.withChoices(reachable);
        overLimit = asked.modulations().stream()
                .skip(reachable.modulations().size())
                .map(Modulation::label)
                .toList();
    }

    /** For a live radio, once the chains are warm: see {@link RealTimeBudget}. That makes a receiver of its own, so call it before any other is made. */
    public void keepToRealTime() {
        if (paced) {
            return;
        }
        paced = true;
        RealTimeBudget.Verdict verdict = RealTimeBudget.measure(settings, shaper);
        settings = settings.withChoices(verdict.choices());
        leftOut = verdict.leftOut();
    }

    /** For a simulated air on which back-off costs no SNR. The policy has nothing to trade, and clips as the modulation usually does. */
    void ignoreBackoff() {
        drives = Drives.levelled(drives);
    }

    /** Samples so far; any thread may ask. */
    public long samples() {
        return samples.get();
    }

    /**
     * Sends until the link has finished or timed out.
     *
     * @param feedback null for a one-way link
     */
    public Result run(
            DatagramSource source,
            @Nullable FeedbackSource feedback,
            Radio radio,
            Threading threading,
            Breaker breaker) {
        LinkSender sender = newSender(source, feedback);
        try (TransmitRing ring = newRing(radio, threading, breaker)) {
            long now = silence(ring);
            LinkSender.Step step;
            do {
                breaker.check();
                step = sender.next(now, ring.frame());
                now += step == LinkSender.Step.SEND ? ring.send() : silence(ring);
            } while (step == LinkSender.Step.SEND || step == LinkSender.Step.WAIT);
            ring.endTransmission();
            return result(step, sender);
        }
    }

    LinkSender newSender(DatagramSource source, @Nullable FeedbackSource feedback) {
        return newSender(source, feedback, /* seed= */ 0);
    }

    LinkSender newSender(DatagramSource source, @Nullable FeedbackSource feedback, long seed) {
        return new LinkSender(
                settings,
                drives,
                source,
                feedback == null ? null : (now, message) -> poll(feedback, now, message),
                seed);
    }

    /** Measures now the drives that a link with feedback would otherwise measure as it starts. */
    void calibrate(DatagramSource source) {
        newSender(source, (now, message) -> 0);
    }

    private int poll(FeedbackSource feedback, long nowSamples, byte[] message) {
        int length = feedback.poll(nowSamples, message);
        if (shown != null && length > 0) {
            shown.reported(message, length);
        }
        return length;
    }

    TransmitRing newRing(Radio radio, Threading threading, Breaker breaker) {
        shown = threading.watch().sender();
        return new TransmitRing(settings.profile(), shaper, radio, this::count, threading, breaker);
    }

    /** Once the ring has drained. */
    Result result(LinkSender.Step last, LinkSender sender) {
        Map<String, Long> modes = new LinkedHashMap<>();
        Mode.ALL.stream()
                .filter(mode -> modeCounts[mode.index()] > 0)
                .forEach(mode -> modes.merge(mode.toString(), modeCounts[mode.index()], Long::sum));
        return new Result(
                last == LinkSender.Step.FINISHED,
                sender.feedbackBytes(),
                frames,
                probes,
                samples(),
                modes,
                emission,
                sender.reportedNoiseDb(),
                leftOut,
                overLimit);
    }

    private int silence(TransmitRing ring) {
        int count = SILENCE_CHIPS * settings.profile().oversample();
        ring.silence(count);
        samples.addAndGet(count);
        return count;
    }

    private void count(OutgoingFrame frame) {
        samples.addAndGet(frame.sampleCount());
        emission.add(frame.emission);
        if (frame.isProbe()) {
            probes++;
        } else {
            frames++;
            modeCounts[frame.mode.index()]++;
        }
        if (shown != null) {
            shown.sent(frame, drive, 1);
        }
        observer.accept(frame);
    }
}
