package lowcrest.modem.drive;

import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;

/** The ways in which a transmitter can drive its amplifier. They are measured on first request, so ask before streaming. */
public interface Drives {
    /** For a frame that is sent with no knowledge of the channel. */
    Drive usual(WaveformChoice waveform, Modulation modulation);

    /**
     * All that are worth choosing from, the hardest clipping first.
     *
     * @param faded whether the waveform is planned for a channel with deep fades, which raises an adaptive one's peaks
     */
    List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded);

    /** False on a simulated air that gives every frame the same SNR, however far it is backed off. */
    default boolean backoffCosts() {
        return true;
    }

    /** For such an air: only the usual drives. */
    static Drives levelled(Drives all) {
        return new Drives() {
            @Override
            public Drive usual(WaveformChoice waveform, Modulation modulation) {
                return all.usual(waveform, modulation);
            }

            @Override
            public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
                return List.of(all.usual(waveform, modulation));
            }

            @Override
            public boolean backoffCosts() {
                return false;
            }
        };
    }
}
