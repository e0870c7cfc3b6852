package lowcrest.waveform;

import lowcrest.dsp.Samples;

/** A receiver's knowledge of the channel as a segment goes by. Subcarriers count from the lowest frequency. */
public interface ChannelTrack {
    /** Writes each subcarrier's response during the next block. */
    void nextBlock(Samples response);

    /** Each subcarrier's noise power, never zero. */
    float[] noise();

    /** The transmitter's image, which is still in the signal once that has been equalised. */
    default MirrorImage image() {
        return MirrorImage.NONE;
    }

    default Equalizer equalizer() {
        return Equalizer.MMSE;
    }
}
