package lowcrest.frame;

import lowcrest.coding.bits.Crc16;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/**
 * Where each part of a frame lies, in samples from its start.
 *
 * <pre>
 *   sync | T | header | T | body | T | body | T ... | T
 * </pre>
 *
 * T is a training block, and segment s is what lies between training blocks s and s + 1. The body is the parameter blocks
 * and then the payload blocks, cut into segments of the header's training spacing.
 */
public final class FrameLayout {
    /** Bounds every buffer, whatever a header claims. */
    private static final int MAX_SYMBOLS = 81920;

    private static final int HEADER_SYMBOLS = 384;
    private static final int LONG_HEADER_SYMBOLS = 5120;

    /** Behind a long preamble the parameters are repeated so many times as often. */
    private static final int LONG_PARAMETER_REPEATS = 4;

    private final Profile profile;
    private boolean longPreamble;
    private int spacing = 1;
    private int parameterBlocks;
    private int bodyBlocks;

    public FrameLayout(Profile profile) {
        this.profile = profile;
    }

    /** The most blocks that a frame has after its sync field. */
    public static int maxBlocks(Profile profile) {
        // A narrow channel's many samples to a chip would make long frames too large.
        int shorter = profile.oversample() > 8 ? 2 : 1;
        return Math.max(64, MAX_SYMBOLS / shorter / profile.subcarriers());
    }

    /** The most bits that a frame's payload blocks may hold. The longest payload needs four fifths of them. */
    public static int maxBits(Profile profile) {
        return Byte.SIZE * maxBlocks(profile) * profile.subcarriers();
    }

    public static int maxSamples(Profile profile) {
        return samples(profile, maxBlocks(profile));
    }

    /** Those of a frame with so many blocks after its sync field. */
    public static int samples(Profile profile, int blocks) {
        return SyncField.samples(profile) + blocks * profile.blockSamples() + profile.crossfadeSamples();
    }

    /** Those of a frame with no body. */
    public static int probeSamples(Profile profile, boolean longPreamble) {
        FrameLayout layout = new FrameLayout(profile);
        layout.setHeaderOnly(longPreamble);
        return layout.samples();
    }

    /** The most blocks between two training blocks. */
    public static int maxSegmentBlocks(Profile profile) {
        return Math.min(FrameHeader.MAX_TRAINING_SPACING, maxBlocks(profile));
    }

    /** The size of a buffer for the longest frame, by which a node judges how many it can afford. */
    public static long bufferBytes(Profile profile) {
        return 2L * Float.BYTES * maxSamples(profile);
    }

    /** About what a transmitter and a receiver take together, with all their buffers. */
    public static long chainsBytes(Profile profile) {
        return 8 * bufferBytes(profile) + 32L * maxBits(profile);
    }

    /** Lays out the frame that a header describes; false if that would pass {@link #maxBlocks}. */
    public boolean set(FrameHeader header) {
        longPreamble = header.longPreamble;
        spacing = header.trainingSpacing;
        int parameterBits = (longPreamble ? LONG_PARAMETER_REPEATS : 1)
                * header.parameterRepeats
                * ControlCoder.CODE.codedBits(header.sideBytes() + Crc16.BYTES);
        parameterBlocks = header.sideBytes() == 0
                ? 0
                : ceilDiv(parameterBits, ControlCoder.MODULATION.bits() * profile.subcarriers());
        bodyBlocks = parameterBlocks + header.payloadBlocks;
        return header.payloadBlocks <= FrameHeader.MAX_PAYLOAD_BLOCKS
                && header.sideBytes() <= FrameHeader.MAX_PARAMETER_BYTES
                && samples() <= maxSamples(profile);
    }

    /** Lays out a frame with no body, which is how every frame begins. */
    public void setHeaderOnly(boolean isLong) {
        longPreamble = isLong;
        parameterBlocks = 0;
        bodyBlocks = 0;
    }

    /** The whole frame, with the last block's fade. */
    public int samples() {
        return blocksStart() + blocks() * profile.blockSamples() + profile.crossfadeSamples();
    }

    public boolean hasLongPreamble() {
        return longPreamble;
    }

    /** Where the blocks begin, after the sync field. */
    public int blocksStart() {
        return trainingStart(0);
    }

    /** All of them: training, header and body. */
    public int blocks() {
        return headerBlocks() + bodyBlocks + trainings();
    }

    /** The header's segment and those of the body. */
    public int segments() {
        return 1 + ceilDiv(bodyBlocks, spacing);
    }

    public int payloadBlocks(int segment) {
        return segmentBlocks(segment) - controlBlocks(segment);
    }

    public int payloadStart(int segment) {
        return segmentStart(segment) + controlBlocks(segment) * profile.blockSamples();
    }

    /** The payload symbols that this frame holds with a waveform as it is configured. */
    public int payloadSymbols(Waveform waveform) {
        int symbols = 0;
        for (int segment = 1; segment < segments(); segment++) {
            symbols += payloadBlocks(segment) == 0 ? 0 : waveform.symbols(payloadBlocks(segment));
        }
        return symbols;
    }

    public int headerBlocks() {
        return longPreamble
                ? Math.max(1, Math.min(maxSegmentBlocks(profile), LONG_HEADER_SYMBOLS / profile.subcarriers()))
                : ceilDiv(HEADER_SYMBOLS, profile.subcarriers());
    }

    public int parameterBlocks() {
        return parameterBlocks;
    }

    public int trainings() {
        return segments() + 1;
    }

    public int trainingStart(int training) {
        int before = training == 0 ? 0 : training + headerBlocks() + Math.min(bodyBlocks, (training - 1) * spacing);
        return (longPreamble ? LongSync.samples(profile) : SyncField.samples(profile))
                + before * profile.blockSamples();
    }

    public int segmentStart(int segment) {
        return trainingStart(segment) + profile.blockSamples();
    }

    /** The header or parameter blocks at a segment's start. */
    public int controlBlocks(int segment) {
        return segment == 0
                ? headerBlocks()
                : Math.max(0, Math.min(spacing, parameterBlocks - (segment - 1) * spacing));
    }

    private int segmentBlocks(int segment) {
        return segment == 0 ? headerBlocks() : Math.min(spacing, bodyBlocks - (segment - 1) * spacing);
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }
}
