package lowcrest.modem;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Advice;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import lowcrest.waveform.loading.SubcarrierLoader;

/** Runs a {@link TransmitChain} in one mode on the caller's thread: payloads in, the converter's samples out. */
public final class Transmitter {
    private final WaveformChoice waveform;
    private final Mode usualMode;
    private final int trainingSpacing;
    private final Drive usualDrive;
    private final Framer framer;
    private final TransmitChain chain;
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
        this(
                new TransmitChain(profile, AmplifierDriver.Metering.OFF),
                drive,
                waveform,
                modulation,
                code,
                trainingSpacing);
    }

    /** Several may take turns on one chain. A frame is then valid until any of them makes the next. */
    public Transmitter(
            TransmitChain chain,
            DriveSettings drive,
            WaveformChoice waveform,
            Modulation modulation,
            Code code,
            int trainingSpacing) {
        Profile profile = chain.profile();
        this.chain = chain;
        this.waveform = waveform;
        this.trainingSpacing = trainingSpacing;
        usualMode = Mode.of(waveform.kind(), modulation, code);
        usualDrive = chain.use(new DriveCalibration(profile, drive, List.of(waveform), modulation).plan())
                .usual(waveform, modulation);
        framer = new Framer(profile);
        frame = chain.newFrame();
        subcarrierSnr = profile.flatSnr();
        advice = new Advice(profile.subcarriers());
        loader = new SubcarrierLoader(profile.subcarriers(), code);
    }

    /** Plans the following frames for this channel; until then they are planned for a flat one. */
    public void follow(ChannelState channel, Advice fedBack) {
        advice.set(fedBack.bytes, 0, fedBack.length);
        for (int k = 0; k < subcarrierSnr.length; k++) {
            subcarrierSnr[k] = channel.gain[k] / channel.noise[k];
        }
    }

    /** Makes the next frame, which is valid until the one after it. No bytes make a probe. */
    public OutgoingFrame transmit(byte[] payload, int length) {
        frame.header.frameNumber = (frame.header.frameNumber + 1) % FrameHeader.FRAME_NUMBERS;
        seal(frame, payload, length);
        chain.modulate(frame);
        chain.shape(frame);
        return frame;
    }

    /** For setting the link id, number and turn of the frames to come. */
    public FrameHeader header() {
        return frame.header;
    }

    public TransmitChain chain() {
        return chain;
    }

    /** Plans and seals a frame whose link id, number and turn are set, for a caller that runs the rest of the chain. */
    public void seal(OutgoingFrame frame, byte[] payload, int length) {
        seal(frame, payload, length, usualMode);
    }

    /** Seals a frame in another mode of the same waveform, with the same drive. */
    public void seal(OutgoingFrame frame, byte[] payload, int length, Mode mode) {
        FramePlan plan = frame.plan;
        plan.mode = mode;
        plan.trainingSpacing = trainingSpacing;
        plan.drive = usualDrive;
        plan.namesClipping = true;
        plan.parameterBytes = length == 0 ? 0 : waveform.planner().plan(subcarrierSnr, advice, plan.parameters);
        if (length > 0 && waveform.planner().loading() == Loads.ALWAYS) {
            loader.start(subcarrierSnr, 0, 0);
            loader.load(mode.modulation().bits(), plan.loading);
            plan.mode = mode.loaded();
        }
        System.arraycopy(payload, 0, frame.payload, 0, length);
        framer.seal(frame, length);
    }
}
