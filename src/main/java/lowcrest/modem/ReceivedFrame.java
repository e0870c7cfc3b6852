package lowcrest.modem;

import lowcrest.coding.Loading;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.estimate.BurstCount;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.frame.estimate.Observation;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A frame on its way in, whose header was good. It is reused: each stage fills in its part. */
public final class ReceivedFrame {
    /** How far a frame got. */
    public enum Status {
        /** Samples ended or were lost inside it. Only the header and the start are known. */
        CUT_SHORT,
        /** Its mode is one that this version does not have. */
        UNKNOWN_MODE,
        /** Its soft bits wait for the {@link Decoder}. */
        DEMODULATED,
        /** Its parameters or payload failed their check. */
        CORRUPT,
        /** Its payload passed its CRC, or it is a probe and has none. */
        GOOD
    }

    public Status status = Status.CUT_SHORT;
    public final FrameHeader header = new FrameHeader();
    public @Nullable Mode mode;
    public long startSample;
    public long endSample;
    public double carrierOffsetHz;
    public double clockOffsetPpm;
    public final ChannelState channel;
    public final BurstCount bursts = new BurstCount();
    public final Excerpts excerpts = new Excerpts();

    /** Counts only in a loaded mode, once demodulated. */
    public final Loading loading;

    public final byte[] parameters = new byte[FrameHeader.MAX_PARAMETER_BYTES];
    public final byte[] payload = new byte[FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES];

    /** Set by a node that is falling behind: the frame gets no second look. */
    public boolean hurried;

    /** How often it was refined after its first decoding failed. */
    public int passes;

    /** Whether it is good only with the help of an earlier sending. */
    public boolean combined;

    /** Set by a link with a key, if the frame is forged or a replay. */
    public boolean unauthentic;

    /** If it failed and is held for an increment, the information that it lacks, as a share of its data bits; otherwise NaN. */
    public double lack = Double.NaN;

    Clipping clipping = Clipping.NONE;
    final Observation observation = new Observation();
    final float[] soft;

    /** 0 unless the payload was demodulated. */
    int softBits;

    public ReceivedFrame(Profile profile) {
        channel = new ChannelState(profile.subcarriers());
        loading = new Loading(profile.subcarriers());
        soft = new float[FrameLayout.maxBits(profile)];
    }
}
