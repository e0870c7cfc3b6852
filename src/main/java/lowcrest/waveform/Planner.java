package lowcrest.waveform;

/** Chooses a waveform's parameters for a frame. */
public interface Planner {
    /** For waveforms that have no parameters. */
    Planner NONE = (subcarrierSnr, parameters) -> 0;

    /** Writes the parameters that suit these SNRs, lowest frequency first, and returns their length in bytes. */
    int plan(float[] subcarrierSnr, byte[] parameters);

    /** The same, unless the receiver has fed back a plan of its own. */
    default int plan(float[] subcarrierSnr, Advice advice, byte[] parameters) {
        return plan(subcarrierSnr, parameters);
    }

    /** Whether a frame of a named modulation depends on the channel. */
    default boolean followsChannel() {
        return loading() == Loads.ALWAYS;
    }

    /** Whether its frames ask the receiver to make the plan, and feed that back. */
    default boolean asksForAdvice() {
        return false;
    }

    default Loads loading() {
        return Loads.NEVER;
    }
}
