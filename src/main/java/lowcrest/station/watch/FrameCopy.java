package lowcrest.station.watch;

import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.drive.DriveSettings;

/** What a reader is shown of one data frame. */
public final class FrameCopy {
    private static final int MOST_SYMBOLS = 8192;

    public final PlanCopy plan;
    /** As the converter got them; or as they were heard, less DC, IQ imbalance and carrier offset. */
    public final Excerpt excerpt = new Excerpt(Excerpt.MOST_SAMPLES);

    /** Of a frame that was sent: how it was driven, and its ACLR by the amplifier's model, if that was measured. */
    public DriveSettings drive = DriveSettings.LINEAR;

    public double aclrDb = Double.NaN;

    /** Of a frame that was heard: its first symbols, equalised. */
    public final Excerpt symbols = new Excerpt(MOST_SYMBOLS);

    FrameCopy(int subcarriers) {
        plan = new PlanCopy(subcarriers);
    }

    static void copy(ChannelState from, ChannelState to) {
        System.arraycopy(from.gain, 0, to.gain, 0, to.gain.length);
        System.arraycopy(from.noise, 0, to.noise, 0, to.noise.length);
    }
}
