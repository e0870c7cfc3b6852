package lowcrest.waveform;

import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Turns symbols into samples and back, a segment at a time. A segment is the time between two training blocks, counted in
 * the profile's blocks; what fills it is the waveform's own business. An instance keeps scratch memory and serves one
 * thread.
 */
public interface Waveform {
    /**
     * Takes a frame's parameters, such as a tree.
     *
     * @return false if they are malformed, which is no error: they may have come from the air
     */
    default boolean configure(byte[] parameters, int length) {
        return length == 0;
    }

    /** Takes the modulation of the symbols to come, for a waveform that shapes one of them in its own way. */
    default void useModulation(Modulation modulation) {}

    /** For the segments to be demodulated: their symbols have this gain against the training, and this share of noise from clipping. */
    default void expectClipping(float gain, float distortion) {}

    /** Why {@link #configure} last failed. */
    default String refusal() {
        return "these settings do not suit it";
    }

    /**
     * The parameters' length in a frame of so many payload blocks. It passes what was planned if the waveform makes a choice
     * for each block, which the receiver must be told.
     */
    default int parameterBytes(int planned, int blocks) {
        return planned;
    }

    /** Adds to the parameters the choices made since {@link #configure}. */
    default void writeChoices(byte[] parameters) {}

    /** The symbols that a segment of so many blocks holds, which may be none. */
    int symbols(int blocks);

    /** No waveform holds more than a symbol a chip. */
    static int maxSymbols(Profile profile, int blocks) {
        return blocks * (profile.subcarriers() + profile.prefixChips());
    }

    /** A symbol's energy, against that of a subcarrier of the prefix modem without its prefix. */
    default double symbolEnergy() {
        return 1;
    }

    /**
     * Whether it is made of the prefix modem's blocks. If not, it is sent a whole segment at a time, and its demodulator also
     * reads a block on either side, where the input has them.
     */
    default boolean hasPrefix() {
        return true;
    }

    /** Whether a symbol reaches beyond one block, so that a run shorter than a segment is not typical. */
    default boolean spansSegment() {
        return !hasPrefix();
    }

    /**
     * Writes a segment of unit mean power from the start of {@code symbols}. The profile's cross-fade at {@code at} already
     * holds the tail of what came before and is added to; the segment writes its own tail just past its end.
     */
    void modulate(Samples symbols, int blocks, Samples out, int at);

    /** Lets the segment last modulated allow for the block that has since been written after it. */
    default void meetNextBlock(Samples out) {}

    /** Equalises and demodulates the segment at {@code at} to the start of {@code symbols}. */
    void demodulate(Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols);

    /** Writes the SNR that each symbol of one block would have, given each subcarrier's, and returns their count; one may stand for all. */
    int predictSnr(float[] subcarrierSnr, float[] symbolSnr);

    /** What equalises its symbols again, for a waveform whose symbols interfere with each other. */
    default @Nullable SoftCanceller canceller() {
        return null;
    }

    /** The width of the band that starts at this subcarrier. A band's symbols are meant to share it, and no other. */
    default int bandAt(int subcarrier) {
        return 1;
    }
}
