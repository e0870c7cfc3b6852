package lowcrest.station.learn;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import lowcrest.amplifier.learn.LearntAmplifier;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.TimeSlots;
import lowcrest.frame.LinkTiming;
import lowcrest.modem.OutgoingFrame;
import lowcrest.waveform.Profile;

/** How a sender's drive and model changed as it learnt, in bounded memory. Any thread may call it. */
public final class LearningCourse {
    /**
     * The frames of a short time, by the models that they were sent with.
     *
     * @param outputDb the mean output, where a small drive of full scale would give 0
     * @param backoffDb from the model's output at the cap of that time
     */
    public record Point(
            double timeS, double capDbfs, double driveDbfs, double outputDb, double backoffDb, double aclrDb) {}

    private static final double SLOT_S = 0.02;

    /** A model is kept whenever the cap has risen this far over the last one's. Full scale bounds their number. */
    private static final double SNAPSHOT_RISE_DB = 3;

    private static final int SAMPLES = 0;
    private static final int CAP = 1;
    private static final int DRIVE = 2;
    private static final int OUTPUT = 3;
    private static final int OVER_SATURATION = 4;
    private static final int LEAKED = 5;

    private final Profile profile;
    private final TimeSlots sums;
    private final List<Learning.State> snapshots = new CopyOnWriteArrayList<>();

    LearningCourse(Profile profile) {
        this.profile = profile;
        sums = new TimeSlots(LEAKED + 1, LinkTiming.stretchedS(profile, SLOT_S));
    }

    /** Borrows a frame that has been shaped. */
    void add(OutgoingFrame frame) {
        if (Objects.requireNonNull(frame.plan.drive).plan().settings().amplifier() instanceof LearntAmplifier model) {
            double timeS = frame.startSample / profile.sampleRateHz();
            int count = frame.sampleCount();
            double overSaturation = count * Decibels.toPower(-frame.emission.backoffDb());
            double output = overSaturation * Math.pow(model.saturationAmplitude(), 2);
            sums.add(timeS, SAMPLES, count);
            sums.add(timeS, CAP, count * model.cap() * model.cap());
            sums.add(timeS, DRIVE, count * Decibels.toPower(frame.emission.driveDbfs()));
            sums.add(timeS, OUTPUT, output);
            sums.add(timeS, OVER_SATURATION, overSaturation);
            sums.add(timeS, LEAKED, output * Decibels.toPower(-frame.emission.aclrDb()));
        }
    }

    /** Takes the state after each step. */
    void add(Learning.State state) {
        if (state.hasLearnt()
                && (snapshots.isEmpty()
                        || state.capDbfs() > snapshots.get(snapshots.size() - 1).capDbfs() + SNAPSHOT_RISE_DB)) {
            snapshots.add(state);
        }
    }

    public List<Point> points() {
        return sums.slots().stream()
                .map(slot -> new Point(
                        slot.timeS(),
                        slot.ratioDb(CAP, SAMPLES),
                        slot.ratioDb(DRIVE, SAMPLES),
                        slot.ratioDb(OUTPUT, SAMPLES),
                        slot.ratioDb(SAMPLES, OVER_SATURATION),
                        slot.ratioDb(OUTPUT, LEAKED)))
                .toList();
    }

    /** A few of the models on the way up, the earliest first. */
    public List<Learning.State> snapshots() {
        return List.copyOf(snapshots);
    }
}
