package lowcrest.config;

import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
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
        float[] flat = profile.flatSnr();
        OutgoingFrame frame = new OutgoingFrame(profile, /* maxSamples= */ 0);
        frame.mode = Mode.of(waveform.kind(), modulation, code);
        frame.header.trainingSpacing = trainingSpacing;
        frame.header.parameterBytes = waveform.planner().plan(flat, frame.parameters);
        return new Framer(profile).capacityBytes(frame, blocks);
    }
}
