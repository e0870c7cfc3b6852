package lowcrest.modem;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Advice;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import lowcrest.waveform.loading.SubcarrierLoader;

/** The whole transmit chain on the caller's thread, in one mode: payloads in, the converter's samples out. */
public final class Transmitter {
    private final WaveformChoice waveform;
    private final Mode mode;
    private final int trainingSpacing;
    private final Drive usualDrive;
    private final Framer framer;
    private final Modulator modulator;
    private final AmplifierDriver shaper;
    private final OutgoingFrame frame;
    private final float[] subcarrierSnr;
    private final Advice advice;
    private final SubcarrierLoader loader;

    public Transmitter(
            Profile profile,
            DriveSettings drive,
            WaveformChoice waveform,
            Modulation modulation,
            Code code,
            int trainingSpacing) {
        this(profile, drive, AmplifierDriver.Metering.OFF, waveform, modulation, code, trainingSpacing);
    }

    public Transmitter(
            Profile profile,
            DriveSettings drive,
            AmplifierDriver.Metering metering,
            WaveformChoice waveform,
            Modulation modulation,
            Code code,
            int trainingSpacing) {
        this(new Workspace(profile), drive, metering, waveform, modulation, code, trainingSpacing);
    }

    /** One of several that take turns. A frame is then valid until any of them makes the next. */
    public Transmitter(
            Workspace workspace,
            DriveSettings drive,
            AmplifierDriver.Metering metering,
            WaveformChoice waveform,
            Modulation modulation,
            Code code,
            int trainingSpacing) {
        Profile profile = workspace.profile;
        this.waveform = waveform;
        modulator = workspace.modulator;
        framer = new Framer(profile);
        shaper = new AmplifierDriver(workspace, drive, metering, List.of(waveform), modulation);
        frame = workspace.newFrame();
        mode = Mode.of(waveform.kind(), modulation, code);
        this.trainingSpacing = trainingSpacing;
        usualDrive = shaper.drives().usual(waveform, modulation);
        subcarrierSnr = profile.flatSnr();
        advice = new Advice(profile.subcarriers());
        loader = new SubcarrierLoader(profile.subcarriers(), code);
    }

    /** Plans the following frames for this channel; until then they are planned for a flat one. */
    public void follow(ChannelState channel, Advice plan) {
        advice.set(plan.bytes, 0, plan.length);
        for (int k = 0; k < subcarrierSnr.length; k++) {
            subcarrierSnr[k] = channel.gain[k] / channel.noise[k];
        }
    }

    /** The next frame, valid until the one after it. No bytes make a probe. */
    public OutgoingFrame transmit(byte[] payload, int length) {
        frame.header.frameNumber = (frame.header.frameNumber + 1) % FrameHeader.FRAME_NUMBERS;
        seal(frame, payload, length);
        modulator.modulate(frame);
        shaper.shape(frame);
        return frame;
    }

    /** For setting the link id, number and turn of the frames to come. */
    public FrameHeader header() {
        return frame.header;
    }

    /** Returns what drives the amplifier with this transmitter's frames. */
    public AmplifierDriver driver() {
        return shaper;
    }

    /** Plans and seals a frame whose link id, number and turn are set, for a caller that runs the rest of the chain. */
    public void seal(OutgoingFrame frame, byte[] payload, int length) {
        FrameHeader header = frame.header;
        header.trainingSpacing = trainingSpacing;
        frame.drive = usualDrive;
        frame.namesClipping = true;
        header.parameterBytes = length == 0 ? 0 : waveform.planner().plan(subcarrierSnr, advice, frame.parameters);
        frame.mode = mode;
        if (length > 0 && waveform.planner().loading() == Loads.ALWAYS) {
            loader.start(subcarrierSnr, 0, 0);
            loader.load(frame.mode.modulation().bits(), frame.loading);
            frame.mode = frame.mode.loaded();
        }
        header.payloadBytes = length;
        System.arraycopy(payload, 0, frame.payload, 0, length);
        framer.seal(frame);
    }
}
