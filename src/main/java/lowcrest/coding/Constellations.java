package lowcrest.coding;

import lowcrest.dsp.Samples;

/** What each symbol of a run carries: one modulation for all, or a {@link Loading}. */
public interface Constellations {
    Modulation densest();

    /** The bits that a run of so many symbols holds. */
    int bits(int symbols);

    /** Maps symbols [first, first + count) of a run of {@code total} to the start of {@code symbols}. */
    void map(byte[] bits, int total, int first, int count, Samples symbols);

    /** Demaps the start of {@code symbols} as symbols [first, first + count) of a run of {@code total}. */
    void demap(SoftSymbols symbols, int count, float[] soft, int total, int first);

    /** The nearest point to each of {@code count} symbols, at the start of {@code points}. */
    void decide(Samples symbols, int from, int count, Samples points);
}
