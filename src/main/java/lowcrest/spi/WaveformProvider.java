package lowcrest.spi;

/**
 * A waveform of your own: a unitary transform in front of lowcrest's cyclic-prefix modem.
 *
 * <p>Give the class a public constructor without parameters, and name it in {@code
 * META-INF/services/lowcrest.spi.WaveformProvider}. It must be on the same class path as lowcrest, at both ends of a link.
 */
public interface WaveformProvider {
    /** The first id that lowcrest's own waveforms will never take. */
    int FIRST_ID = 32;

    /** The last such id. */
    int LAST_ID = 47;

    /** Returns what {@code waveform} calls it: a lower-case letter, then lower-case letters, digits and hyphens. */
    String name();

    /** Returns its number in the frame's header, from {@link #FIRST_ID} to {@link #LAST_ID}. */
    int id();

    /**
     * Returns a new instance of the transform, which one thread uses at a time. Any thread may call this.
     *
     * @param subcarriers any power of two from 32 to 2048
     */
    BlockPrecoder precoder(int subcarriers);
}
