package lowcrest.link;

import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Profile;

/** The payload that frames hold. It matters for waveforms that spend many chips on a symbol. */
public record FrameRoom(Profile profile, int trainingSpacing) {
    /** In the longest frame. */
    public int bytes(WaveformChoice waveform, Modulation modulation, Code code) {
        return bytes(waveform, modulation, code, Integer.MAX_VALUE);
    }

    public int bytes(WaveformChoice waveform, Modulation modulation, Code code, int blocks) {
        Framer.checkTrainingSpacing(trainingSpacing);
        FramePlan plan = new FramePlan(profile).choose(waveform, modulation, code, profile.flatSnr());
        plan.trainingSpacing = trainingSpacing;
        return new Framer(profile).capacityBytes(plan, blocks);
    }
}
