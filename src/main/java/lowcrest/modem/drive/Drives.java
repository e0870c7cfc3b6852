package lowcrest.modem.drive;

import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;

/** The ways in which a transmitter can drive its amplifier. Each request gets drives of its own, which adapt as they are used. */
public interface Drives {
    /** The drive for a frame that is sent with no channel state. */
    Drive usual(WaveformChoice waveform, Modulation modulation);

    /**
     * The drives that are worth choosing from, the hardest clipping first.
     *
     * @param faded whether the waveform is planned for a channel with deep fades, which raises an adaptive one's peaks
     */
    List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded);

    /** False on a simulated air that gives every frame the same SNR, however far it is backed off. */
    boolean backoffCosts();
}
