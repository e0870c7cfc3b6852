package lowcrest.modem;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The large buffers of a transmit chain. Chains that take turns on one thread can share them, as none keeps anything there between frames. */
public final class Workspace {
    public final Profile profile;
    public final Modulator modulator;

    /** A frame as it was modulated, and as it left the amplifier's model. */
    public final Samples ideal;

    public final Samples emitted;

    /** For {@link DriveCalibration}'s short frames. */
    public final OutgoingFrame trial;

    private final int maxSamples;
    private @Nullable Samples reduced;
    private @Nullable Samples sent;

    public Workspace(Profile profile) {
        this(profile, FrameLayout.maxBlocks(profile));
    }

    /** For frames of up to so many payload blocks, at the usual training spacing. */
    public Workspace(Profile profile, int payloadBlocks) {
        this.profile = profile;
        maxSamples = Framer.maxSamples(
                profile,
                Math.max(payloadBlocks, DriveCalibration.payloadBlocks(profile)),
                Framer.DEFAULT_TRAINING_SPACING);
        modulator = new Modulator(profile);
        ideal = newBuffer();
        emitted = newBuffer();
        trial = new OutgoingFrame(
                profile,
                Framer.maxSamples(profile, DriveCalibration.payloadBlocks(profile), Framer.DEFAULT_TRAINING_SPACING));
    }

    /** For a frame with its crest reduced. */
    public Samples reduced() {
        reduced = reduced == null ? newBuffer() : reduced;
        return reduced;
    }

    /** Returns a frame whose samples are shared with every other that this returns. */
    public OutgoingFrame newFrame() {
        sent = sent == null ? newBuffer() : sent;
        return new OutgoingFrame(profile, sent);
    }

    private Samples newBuffer() {
        return new Samples(maxSamples);
    }
}
