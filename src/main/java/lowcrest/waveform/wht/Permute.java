package lowcrest.waveform.wht;

/** Where a permutation acts on the Hadamard matrix. */
public enum Permute {
    /** The symbols are shuffled and then transformed, as the paper's text says. Matrix 0 is left unshuffled. */
    COLUMNS,
    /** The symbols are transformed and the subcarriers then shuffled, in every matrix. */
    ROWS
}
