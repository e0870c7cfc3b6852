package lowcrest.modem;

import lowcrest.coding.Code;
import lowcrest.coding.Constellations;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.drive.Drive;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is decided about one frame before its bytes are known: waveform and parameters, modulation and code, length,
 * training and drive. The link's policy writes it, and the {@link Framer} and {@link TransmitChain} follow it. It is reused.
 */
public final class FramePlan {
    /** How a frame starts. The long preamble takes six times as long, and is found 8 dB further down, but not in fast fading. */
    public enum Preamble {
        SHORT,
        LONG,
        /** Long if the payload would outlast the short one. */
        AS_NEEDED
    }

    public Preamble preamble = Preamble.AS_NEEDED;

    /** The waveform, and the modulation and coding scheme (MCS). */
    public Mode mode = Mode.of(WaveformKind.OFDM, Modulation.BPSK, Code.CONV_1_2);

    /** The waveform's own parameters, such as a tree. Choices that it makes for each block are added as it modulates. */
    public final byte[] parameters = new byte[FrameHeader.MAX_PARAMETER_BYTES];

    public int parameterBytes;

    /** Each subcarrier's bits and power; used only in a loaded mode. */
    public final Loading loading;

    /** The payload blocks to aim for. */
    public int blocks = Integer.MAX_VALUE;

    /** The payload to aim for, and not to pass; 0 if {@link #blocks} sizes the frame. */
    public int bytes;

    /** How often the codeword is sent at least. The receiver adds the copies up. */
    public int repeats = 1;

    /** If the payload has been sent before, the frame is an increment, of at least {@link #incrementBits} further coded bits. */
    public final Sendings earlier = new Sendings();

    public int incrementBits;

    /** Blocks between two training blocks. */
    public int trainingSpacing = Framer.DEFAULT_TRAINING_SPACING;

    /** How the amplifier is driven; needed only for a frame that is shaped. */
    public @Nullable Drive drive;

    /** Whether the header names the clip level where it can, so that the receiver may cancel the clipping noise. */
    public boolean namesClipping;

    public FramePlan(Profile profile) {
        loading = new Loading(profile.subcarriers());
    }

    /** Sets the mode, and the waveform's parameters for subcarriers of these SNRs. */
    public FramePlan choose(WaveformChoice waveform, Modulation modulation, Code code, float[] subcarrierSnr) {
        mode = Mode.of(waveform.kind(), modulation, code);
        earlier.clear();
        parameterBytes = waveform.planner().plan(subcarrierSnr, parameters);
        return this;
    }

    public Constellations constellations() {
        return mode.isLoaded() ? loading : mode.modulation();
    }
}
