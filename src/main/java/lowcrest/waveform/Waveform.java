package lowcrest.waveform;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;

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
    boolean configure(byte[] parameters, int length);

    /** The symbols that a segment of so many blocks holds: at most one for each subcarrier and block. */
    int symbols(int blocks);

    /**
     * Writes a segment of unit mean power from the start of {@code symbols}. The profile's cross-fade at {@code at} already
     * holds the tail of what came before and is added to; the segment writes its own tail just past its end.
     */
    void modulate(Samples symbols, int blocks, Samples out, int at);

    /** Equalises and demodulates the segment at {@code at} to the start of {@code symbols}. */
    void demodulate(Samples in, int at, int blocks, ChannelTrack channel, SoftSymbols symbols);

    /** The SNR that each symbol of one block would have, given each subcarrier's. */
    void predictSnr(float[] subcarrierSnr, float[] symbolSnr);
}
