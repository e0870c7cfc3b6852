package lowcrest.modem;

import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** A waveform, with the user's settings for choosing its parameters. */
public record WaveformChoice(WaveformKind kind, Planner planner) {
    /** An instance as it is planned for a flat channel, for questions about its shape. */
    public Waveform example(Profile profile) {
        Waveform waveform = kind.factory().apply(profile);
        float[] flat = profile.flatSnr();
        byte[] parameters = new byte[FrameHeader.MAX_PARAMETER_BYTES];
        if (!waveform.configure(parameters, planner.plan(flat, parameters))) {
            throw new BadInput(kind.name() + " cannot work on this profile: " + waveform.refusal());
        }
        return waveform;
    }

    /** Whether it can work on this profile, and with this kind of crest reduction. */
    public boolean suits(Profile profile, DriveSettings drive) {
        try {
            return example(profile).hasPrefix() || drive.crest() != DriveSettings.Crest.BLOCKS;
        } catch (BadInput unsuited) {
            return false;
        }
    }
}
