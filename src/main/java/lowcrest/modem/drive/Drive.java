package lowcrest.modem.drive;

import lowcrest.amplifier.drive.DriveControl;
import lowcrest.dsp.Decibels;

/**
 * One way to drive the amplifier with one kind of signal: a clip level, the level that then meets the target, and what a
 * receiver will make of it. Powers are against the amplifier's saturation.
 */
public final class Drive {
    /** The share of each frame's own back-off that goes into the expected one. */
    private static final double LEARNING_RATE = 0.2;

    /** Only the {@link AmplifierDriver}'s thread uses it. */
    final DriveControl.Level level;

    private final double clipDb;
    private final boolean canBeRebuilt;
    private final double trainingDb;
    private final double payloadDb;
    private final double distortion;
    private double backoffDb;

    /**
     * A drive with these figures.
     *
     * @param clipDb over the mean power; NaN with no crest reduction
     * @param trainingDb the training blocks' power over the frame's mean, which clipping has lowered
     * @param payloadDb the same for the undistorted part of the payload
     * @param distortion the payload's in-band error over that part
     */
    Drive(
            DriveControl.Level level,
            double clipDb,
            boolean canBeRebuilt,
            double backoffDb,
            double trainingDb,
            double payloadDb,
            double distortion) {
        this.level = level;
        this.clipDb = clipDb;
        this.canBeRebuilt = canBeRebuilt;
        this.backoffDb = backoffDb;
        this.trainingDb = trainingDb;
        this.payloadDb = payloadDb;
        this.distortion = distortion;
    }

    /** With no crest reduction, for a link that is run without a modem. */
    public static Drive unclipped(double backoffDb, double evmDb) {
        return new Drive(new DriveControl.Level(), Double.NaN, false, backoffDb, 0, 0, Decibels.toPower(evmDb));
    }

    /** For another signal of the same statistics, which from here on goes its own way. */
    Drive copy() {
        return new Drive(level.copy(), clipDb, canBeRebuilt, backoffDb, trainingDb, payloadDb, distortion);
    }

    public double clipDb() {
        return clipDb;
    }

    /** Whether its peaks are cut in the way that a receiver would cut them. */
    public boolean canBeRebuilt() {
        return canBeRebuilt;
    }

    /** What the next frame is expected to need. */
    public double backoffDb() {
        return backoffDb;
    }

    public double trainingDb() {
        return trainingDb;
    }

    public double payloadDb() {
        return payloadDb;
    }

    public double distortion() {
        return distortion;
    }

    /** Takes the back-off that a frame did need. Only the link's thread may call it. */
    public void learn(double frameBackoffDb) {
        backoffDb += LEARNING_RATE * (frameBackoffDb - backoffDb);
    }
}
