package lowcrest.modem;

import lowcrest.coding.Code;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.bits.Crc32;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LongSync;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Fits payloads into the frames that a {@link FramePlan} describes, and writes their headers. */
public final class Framer {
    public static final int DEFAULT_TRAINING_SPACING = 16;

    /** For calls and replies, which must arrive on a channel whose motion is not known. */
    public static final int DENSE_TRAINING_SPACING = 3;

    private static final int MOST_PARAMETER_REPEATS = 4;

    /** A payload with fewer bits a symbol arrives where the short preamble does not. */
    private static final double LEAST_BITS_AFTER_SHORT = 0.42;

    private final Profile profile;

    /** Each is made when it is first used, since most senders use only a few. */
    private final @Nullable Waveform[] waveforms = new Waveform[WaveformKind.ALL.size()];

    private final int maxBlocks;

    /** For frames that are only sized, and never sent. */
    private final FrameHeader trialHeader = new FrameHeader();

    private final FrameLayout trialLayout;

    public Framer(Profile profile) {
        this.profile = profile;
        maxBlocks = FrameLayout.maxBlocks(profile);
        trialLayout = new FrameLayout(profile);
    }

    public static void checkTrainingSpacing(int blocks) {
        if (!FrameHeader.TRAINING_SPACINGS.contains(blocks)) {
            throw new BadInput(
                    "the training spacing must be a power of two up to 128 blocks, or 3, 5, 6, 10, 12, 24, 48 or 96; got "
                            + blocks);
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
        int longer = FrameLayout.probeSamples(profile, LongSync.suits(profile)) - layout.samples();
        return Math.min(
                FrameLayout.maxSamples(profile), layout.set(header) ? layout.samples() + longer : Integer.MAX_VALUE);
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

    /** The payload bytes that a frame of this plan holds in at most so many blocks. */
    public int capacityBytes(FramePlan plan, int payloadBlocks) {
        Waveform waveform = describe(plan, plan.parameterBytes, trialHeader);
        trialHeader.payloadBlocks = Math.min(payloadBlocks, maxBlocks);
        while (!layOut(waveform, trialHeader, trialLayout) && trialHeader.payloadBlocks > 0) {
            trialHeader.payloadBlocks--;
        }
        int bytes = plan.mode.code().capacityBytes(plan.constellations().bits(trialLayout.payloadSymbols(waveform)));
        return Math.max(0, Math.min(FrameHeader.MAX_PAYLOAD_BYTES, bytes - Crc32.BYTES));
    }

    /** Works out how long a frame of this plan and payload would be, and returns its payload blocks. */
    public int blocksFor(FramePlan plan, int payloadBytes) {
        fit(plan, payloadBytes, trialHeader, trialLayout);
        return trialHeader.payloadBlocks;
    }

    /** The length of the frame that {@link #capacityBytes} or {@link #blocksFor} last sized. */
    public int sizedSamples() {
        return trialLayout.samples();
    }

    public int sizedParameterBlocks() {
        return trialLayout.parameterBlocks();
    }

    /** Completes the frame's header and layout, for its plan and a payload of so many bytes. No bytes make a probe. */
    public void seal(OutgoingFrame frame, int payloadBytes) {
        frame.tagBytes = 0;
        frame.channelBits = fit(frame.plan, payloadBytes, frame.header, frame.layout);
        frame.header.pack();
    }

    /** Seals the frame with as much payload as the blocks of its plan hold. */
    public void sealFull(OutgoingFrame frame) {
        seal(frame, capacityBytes(frame.plan, frame.plan.blocks));
    }

    /** Finds the fewest blocks that hold the payload, and returns their bits. */
    private int fit(FramePlan plan, int payloadBytes, FrameHeader header, FrameLayout layout) {
        Waveform waveform = describe(plan, payloadBytes == 0 ? 0 : plan.parameterBytes, header);
        boolean increment = payloadBytes > 0 && plan.earlier.count > 0;
        header.follows = increment ? plan.earlier.lastFrameNumber : -1;
        int bits = payloadBytes == 0
                ? 0
                : increment
                        ? plan.incrementBits
                        : plan.repeats * plan.mode.code().codedBits(payloadBytes + Crc32.BYTES);
        int mostSymbols = waveform.hasPrefix() ? profile.subcarriers() : Waveform.maxSymbols(profile, 1);
        header.payloadBytes = payloadBytes;
        header.payloadBlocks = (int) (bits / (bitsPerSymbol(plan) * mostSymbols));
        for (; layOut(waveform, header, layout); header.payloadBlocks++) {
            int room = plan.constellations().bits(layout.payloadSymbols(waveform));
            if (room >= bits) {
                return room;
            }
        }
        if (waveform.symbols(plan.trainingSpacing) == 0) {
            throw new BadInput("no row of " + plan.mode.waveform().name()
                    + " fits between training blocks so close; raise `training-spacing`");
        }
        throw new BadInput("a frame of " + plan.mode + " holds at most " + capacityBytes(plan, maxBlocks)
                + " bytes, not " + payloadBytes);
    }

    private static boolean layOut(Waveform waveform, FrameHeader header, FrameLayout layout) {
        header.parameterBytes = waveform.parameterBytes(header.parameterBytes, header.payloadBlocks);
        return layout.set(header);
    }

    /** Writes what the plan decides to the header, and returns the waveform, configured. */
    private Waveform describe(FramePlan plan, int parameterBytes, FrameHeader header) {
        WaveformKind kind = plan.mode.waveform();
        Code code = plan.mode.code();
        plan.mode.writeTo(header);
        if (plan.namesClipping && plan.drive != null && code.isIterative()) {
            header.waveformId = Clipping.of(kind, plan.drive).id(kind);
        }
        if (plan.drive != null && plan.drive.figures().projected()) {
            CarrierClipping.name(plan.mode, plan.drive.figures().clipDb(), header);
        }
        header.trainingSpacing = plan.trainingSpacing;
        header.parameterBytes = parameterBytes;
        header.loadingBytes = plan.mode.isLoaded() ? LoadingFormat.bytes(plan.loading) : 0;
        // The parameters need only survive more noise than the payload, so a denser payload repeats them less.
        double bits = bitsPerSymbol(plan) * (code.isIterative() ? code.rate() : 1);
        header.longPreamble = LongSync.suits(profile)
                && (plan.preamble == FramePlan.Preamble.AS_NEEDED
                        ? bits / plan.repeats < LEAST_BITS_AFTER_SHORT
                        : plan.preamble == FramePlan.Preamble.LONG);
        header.parameterRepeats = bits >= 2.5 ? 1 : bits >= 1.25 ? 2 : MOST_PARAMETER_REPEATS;
        return waveform(kind, plan.parameters, parameterBytes);
    }

    private double bitsPerSymbol(FramePlan plan) {
        return (double) plan.constellations().bits(profile.subcarriers()) / profile.subcarriers();
    }
}
