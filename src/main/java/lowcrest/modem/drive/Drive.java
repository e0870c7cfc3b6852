package lowcrest.modem.drive;

import java.util.Objects;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.dsp.Samples;
import lowcrest.modem.Clipping;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * One way to drive the amplifier with one kind of signal: a clip level, the input level that then meets the target, and what a
 * receiver will make of it. Powers are against the amplifier's saturation.
 */
public final class Drive {
    /** The share of each frame's own back-off that goes into the expected one. */
    private static final double LEARNING_RATE = 0.2;

    /**
     * What calibration found.
     *
     * @param clipDb over the mean power; NaN with no crest reduction
     * @param clipping the level as a header names it; none unless a receiver could repeat the clipping
     * @param projected whether the level is a {@link CarrierClipping} instead
     * @param trainingDb the training blocks' power over the frame's mean, which clipping has lowered
     * @param payloadDb the power of the payload's undistorted part over that mean
     * @param distortion the payload's in-band error power over its undistorted power
     */
    public record Figures(
            double clipDb,
            Clipping clipping,
            boolean projected,
            double trainingDb,
            double payloadDb,
            double distortion) {}

    /** What follows the frames that are sent. Only the shaping thread uses the level, and only the link's thread the back-off. */
    static final class Course {
        private final DriveControl.Level level;
        private double backoffDb;

        private Course(DriveControl.Level level, double backoffDb) {
            this.level = level;
            this.backoffDb = backoffDb;
        }
    }

    private final Figures figures;
    private final @Nullable ActivePlan active;
    private final Course course;

    /** A drive as it was measured. Frames are shaped with the copies that a transmit chain hands out. */
    public Drive(Figures figures, DriveControl.Level level, double backoffDb) {
        this(figures, new Course(level, backoffDb), null);
    }

    private Drive(Figures figures, Course course, @Nullable ActivePlan active) {
        this.figures = figures;
        this.course = course;
        this.active = active;
    }

    /** A course that starts from this drive's level and back-off. */
    Course newCourse() {
        return new Course(course.level.copy(), course.backoffDb);
    }

    Drive copyFor(ActivePlan plan, Course own) {
        return new Drive(figures, own, plan);
    }

    DriveControl.Level level() {
        return course.level;
    }

    ActivePlan active() {
        return Objects.requireNonNull(active, "the drive is not a transmit chain's");
    }

    /** The plan under which frames with this drive are shaped. */
    public DrivePlan plan() {
        return active().plan();
    }

    /**
     * Returns what the converter gets for a signal that is no frame and has no crest to reduce: at this drive's mean power,
     * predistorted, and backed off further if the plan's limit needs that.
     *
     * @throws UnreachableLimit if no level near this one meets the limit
     */
    public Samples shapeOther(Profile profile, Samples signal) {
        DriveSettings settings = plan().settings();
        int count = signal.capacity();
        Samples shaped = new Samples(count);
        Emission emission = new Emission();
        settings.control(profile, /* metered= */ false, new Samples(count))
                .drive(signal, count, level().copy(), shaped, emission, /* typical= */ false);
        if (emission.framesOverLimit() > 0) {
            throw new UnreachableLimit(
                    settings.target().db(), "the call sign's tone reaches only", emission.heldAclrDb(), "ask for less");
        }
        return shaped;
    }

    public Figures figures() {
        return figures;
    }

    /** The output back-off that the next frame is expected to need. */
    public double backoffDb() {
        return course.backoffDb;
    }

    /** Moves the expected back-off toward what a frame did need. Only the link's thread may call it. */
    public void learn(double frameBackoffDb) {
        course.backoffDb += LEARNING_RATE * (frameBackoffDb - course.backoffDb);
    }
}
