package lowcrest.waveform;

import lowcrest.dsp.Samples;

/** A receiver's knowledge of the channel as a segment goes by. Subcarriers count from the lowest frequency. */
public interface ChannelTrack {
    /** Writes each subcarrier's response during the next block. */
    void nextBlock(Samples response);

    /** Each subcarrier's noise power, never zero. */
    float[] noise();

    default Equalizer equalizer() {
        return Equalizer.MMSE;
    }
}
