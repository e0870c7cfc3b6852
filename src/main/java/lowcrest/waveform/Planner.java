package lowcrest.waveform;

/** Chooses a waveform's parameters for a frame. */
public interface Planner {
    /** For waveforms that have no parameters. */
    Planner NONE = (subcarrierSnr, parameters) -> 0;

    /** Writes the parameters that suit these SNRs, lowest frequency first, and returns their length in bytes. */
    int plan(float[] subcarrierSnr, byte[] parameters);

    /** Whether the plan depends on the channel. */
    default boolean followsChannel() {
        return false;
    }
}
