package lowcrest.spi;

/**
 * A linear, unitary transform between one block's symbols and its subcarriers, lowest frequency first. It is the same for every
 * block. Each array has one element for each subcarrier. Both methods run on the streaming path, so they should not allocate.
 */
public interface BlockPrecoder {
    /** Replaces symbols by subcarrier values, in place. */
    void spread(float[] re, float[] im);

    /** Undoes {@link #spread}, in place. */
    void despread(float[] re, float[] im);
}
