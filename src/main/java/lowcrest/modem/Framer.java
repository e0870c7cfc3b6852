package lowcrest.modem;

import lowcrest.coding.Code;
import lowcrest.coding.Constellations;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.bits.Crc32;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Fits payloads into frames: how many bytes so many blocks hold, and how many blocks so many bytes need. */
public final class Framer {
    public static final int DEFAULT_TRAINING_SPACING = 16;

    private static final int MOST_PARAMETER_REPEATS = 4;

    private final Profile profile;

    /** Each is made when it is first used, since most senders use only a few. */
    private final @Nullable Waveform[] waveforms = new Waveform[WaveformKind.ALL.size()];

    private final int maxBlocks;

    public Framer(Profile profile) {
        this.profile = profile;
        maxBlocks = FrameLayout.maxBlocks(profile);
    }

    public static void checkTrainingSpacing(int blocks) {
        if (Integer.bitCount(blocks) != 1 || blocks < 1 || blocks > FrameHeader.MAX_TRAINING_SPACING) {
            throw new BadInput("the training spacing must be a power of two up to " + FrameHeader.MAX_TRAINING_SPACING
                    + " blocks, got " + blocks);
        }
    }

    /**
     * The most samples of a frame with so many payload blocks, for buffers that never hold a longer one. Its parameters are taken at
     * their longest and most repeated.
     */
    public static int maxSamples(Profile profile, int payloadBlocks, int trainingSpacing) {
        FrameHeader header = new FrameHeader();
        header.payloadBlocks = payloadBlocks;
        header.trainingSpacing = trainingSpacing;
        header.parameterBytes = FrameHeader.MAX_PARAMETER_BYTES;
        header.parameterRepeats = MOST_PARAMETER_REPEATS;
        FrameLayout layout = new FrameLayout(profile);
        return layout.set(header) ? layout.samples() : FrameLayout.maxSamples(profile);
    }

    /** The waveform of this kind, configured with a frame's parameters; a probe has none, and uses no waveform. */
    public Waveform waveform(WaveformKind kind, byte[] parameters, int length) {
        Waveform waveform = waveforms[kind.index()];
        if (waveform == null) {
            waveform = kind.factory().apply(profile);
            waveforms[kind.index()] = waveform;
        }
        if (!waveform.configure(parameters, length) && length > 0) {
            throw new BadInput(kind.name() + " cannot work on this profile: " + waveform.refusal());
        }
        return waveform;
    }

    /** The payload bytes that the frame, with its mode and parameters set, holds in at most so many blocks. */
    public int capacityBytes(OutgoingFrame frame, int payloadBlocks) {
        Waveform waveform = prepare(frame);
        frame.header.payloadBlocks = Math.min(payloadBlocks, maxBlocks);
        while (!layOut(frame, waveform) && frame.header.payloadBlocks > 0) {
            frame.header.payloadBlocks--;
        }
        int bits = frame.constellations().bits(frame.layout.payloadSymbols(waveform));
        int bytes = frame.mode.code().capacityBytes(bits);
        return Math.max(0, Math.min(FrameHeader.MAX_PAYLOAD_BYTES, bytes - Crc32.BYTES));
    }

    /** Completes the header and layout of a frame whose mode, parameters and payload are set. */
    public void seal(OutgoingFrame frame) {
        FrameHeader header = frame.header;
        Waveform waveform = prepare(frame);
        Constellations constellations = frame.constellations();
        int bits = frame.isProbe() ? 0 : frame.mode.code().codedBits(header.payloadBytes + Crc32.BYTES);
        int mostSymbols = waveform.hasPrefix() ? profile.subcarriers() : Waveform.maxSymbols(profile, 1);
        header.payloadBlocks = (int) (bits / (bitsPerSymbol(frame) * mostSymbols));
        while (layOut(frame, waveform)) {
            if (constellations.bits(frame.layout.payloadSymbols(waveform)) >= bits) {
                header.pack();
                return;
            }
            header.payloadBlocks++;
        }
        if (waveform.symbols(header.trainingSpacing) == 0) {
            throw new BadInput("no row of " + frame.mode.waveform().name()
                    + " fits between training blocks so close; raise `training-spacing`");
        }
        throw new BadInput("a frame of " + frame.mode + " holds at most " + capacityBytes(frame, maxBlocks)
                + " bytes, not " + header.payloadBytes);
    }

    private static boolean layOut(OutgoingFrame frame, Waveform waveform) {
        frame.header.parameterBytes = waveform.parameterBytes(frame.header.parameterBytes, frame.header.payloadBlocks);
        return frame.layout.set(frame.header);
    }

    /** The parameters only have to outlast the payload, so a denser payload spends less on them. */
    private Waveform prepare(OutgoingFrame frame) {
        frame.mode.writeTo(frame.header);
        if (frame.namesClipping && frame.drive != null && frame.mode.code().isLdpc()) {
            WaveformKind kind = frame.mode.waveform();
            frame.header.waveformId = Clipping.of(kind, frame.drive).id(kind);
        }
        frame.header.loadingBytes = frame.mode.isLoaded() ? LoadingFormat.bytes(frame.loading) : 0;
        Code code = frame.mode.code();
        double bits = bitsPerSymbol(frame) * (code.isLdpc() ? code.rate() : 1);
        frame.header.parameterRepeats = bits >= 2.5 ? 1 : bits >= 1.25 ? 2 : MOST_PARAMETER_REPEATS;
        return waveform(frame.mode.waveform(), frame.parameters, frame.header.parameterBytes);
    }

    private double bitsPerSymbol(OutgoingFrame frame) {
        return (double) frame.constellations().bits(profile.subcarriers()) / profile.subcarriers();
    }
}
