package lowcrest.waveform;

import lowcrest.coding.Modulation;
import lowcrest.dsp.Samples;

/**
 * A unitary transform from one block's symbols to its subcarriers, lowest frequency first. All methods work in place. Those
 * that share a name with one of {@link Waveform} stand for it.
 */
public interface Precoder {
    default boolean configure(byte[] parameters, int length) {
        return length == 0;
    }

    default int parameterBytes(int planned, int blocks) {
        return planned;
    }

    default void writeChoices(byte[] parameters) {}

    /** Whether it spreads symbols over several subcarriers, in the same way for every block. */
    default boolean spreadsAlike() {
        return false;
    }

    void spread(Samples block);

    /** Lets a precoder that is not told its choice find it, in an equalised block whose symbols have this gain. */
    default void identify(Samples block, float gain, Modulation modulation) {}

    void despread(Samples block);

    /** Replaces a value for each subcarrier by one for each symbol: the mean over the subcarriers that carry it. */
    void averageOverSymbols(float[] values);

    /** The width of the band that starts at this subcarrier. */
    int bandAt(int subcarrier);
}
