package lowcrest.modem;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DrivePlan;
import lowcrest.modem.drive.Drives;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Turns sealed frames into the converter's samples, in two stages that may run on different threads: {@link #modulate}, then
 * {@link #shape}. Every sample that is sent passes through one of these.
 */
public final class TransmitChain {
    private final Profile profile;
    private final int maxSamples;
    private final Modulator modulator;
    private final AmplifierDriver driver;
    private @Nullable Samples sharedSamples;

    public TransmitChain(Profile profile, AmplifierDriver.Metering metering) {
        this(profile, metering, FrameLayout.maxBlocks(profile));
    }

    /** A smaller chain, for frames of up to so many payload blocks at the usual training spacing. */
    public TransmitChain(Profile profile, AmplifierDriver.Metering metering, int payloadBlocks) {
        this.profile = profile;
        maxSamples = Framer.maxSamples(profile, payloadBlocks, Framer.DEFAULT_TRAINING_SPACING);
        modulator = new Modulator(profile);
        driver = new AmplifierDriver(profile, metering, maxSamples);
    }

    /**
     * Puts this plan in force for the frames that are planned from now on, and returns its drives. Any thread may call it while
     * the chain runs: frames already planned are shaped under the plan that they were given.
     */
    public Drives use(DrivePlan plan) {
        return driver.use(plan);
    }

    /** The drives of the plan in force. It is the same object until the next {@link #use}. */
    public Drives drives() {
        return driver.drives();
    }

    /** The first stage: the frame's bytes to samples of unit power. */
    public void modulate(OutgoingFrame frame) {
        modulator.modulate(frame);
    }

    /** The second stage: see {@link AmplifierDriver#shape}. */
    public void shape(OutgoingFrame frame) {
        driver.shape(frame);
    }

    Profile profile() {
        return profile;
    }

    /** Returns a frame whose samples are shared with every other that this returns, for senders that take turns. */
    public OutgoingFrame newFrame() {
        sharedSamples = sharedSamples == null ? new Samples(maxSamples) : sharedSamples;
        return new OutgoingFrame(profile, sharedSamples);
    }
}
