package lowcrest.station.learn;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import lowcrest.amplifier.learn.AmplifierLearner;
import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.modem.Excerpts;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.Drive;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The drive of the latest frames that asked for excerpts. The shaping thread keeps them, and any other may look them up. */
final class KeptDrives {
    /** A frame's excerpts as the converter got them, with {@link AmplifierLearner#margin} more samples on both sides.
     *
     * @param adjacentDb its ACLR in the adjacent channels, by the model that it was sent with */
    record Kept(
            long startSample,
            int linkId,
            int frameNumber,
            int excerpts,
            double clipDb,
            double adjacentDb,
            Samples drive) {}

    /** They take about so many samples in all. */
    private static final int SAMPLES = 1 << 21;

    private static final int LEAST_FRAMES = 8;

    private final Profile profile;
    private final int runSamples;
    private final AtomicReferenceArray<@Nullable Kept> frames;
    private int next;

    KeptDrives(Profile profile) {
        this.profile = profile;
        runSamples = ExcerptTransform.BINS * profile.oversample();
        frames = new AtomicReferenceArray<>(Math.max(LEAST_FRAMES, SAMPLES / (Excerpts.MOST * runSamples)));
    }

    void keep(OutgoingFrame frame) {
        int excerpts = Excerpts.count(profile, frame.header, frame.layout);
        Samples drive = Signals.slice(
                frame.samples,
                Excerpts.start(frame.layout) - AmplifierLearner.margin(),
                excerpts * runSamples + 2 * AmplifierLearner.margin());
        Drive driven = Objects.requireNonNull(frame.plan.drive);
        float step = driven.plan().settings().converter().step();
        if (step > 0) {
            Arithmetic.quantise(drive, drive.capacity(), step);
        }
        frames.set(
                next,
                new Kept(
                        frame.startSample,
                        frame.header.linkId,
                        frame.header.frameNumber,
                        excerpts,
                        driven.figures().clipDb(),
                        frame.emission.nominal.firstDb(),
                        drive));
        next = (next + 1) % frames.length();
    }

    /** Returns the latest frame with this number. */
    Optional<Kept> find(int linkId, int frameNumber) {
        return IntStream.range(0, frames.length())
                .mapToObj(frames::get)
                .filter(kept -> kept != null && kept.linkId == linkId && kept.frameNumber == frameNumber)
                .max(Comparator.comparingLong(Kept::startSample));
    }

    /** Where an excerpt's run starts in a kept drive. */
    int start(int excerpt) {
        return AmplifierLearner.margin() + excerpt * runSamples;
    }
}
