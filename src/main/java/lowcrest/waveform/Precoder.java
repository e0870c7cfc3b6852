package lowcrest.waveform;

import lowcrest.dsp.Samples;

/** A unitary transform from one block's symbols to its subcarriers, lowest frequency first. All methods work in place. */
public interface Precoder {
    /** See {@link Waveform#configure}. */
    default boolean configure(byte[] parameters, int length) {
        return length == 0;
    }

    void spread(Samples block);

    void despread(Samples block);

    /** Replaces a value for each subcarrier by one for each symbol: the mean over the subcarriers that carry it. */
    void averageOverSymbols(float[] values);
}
