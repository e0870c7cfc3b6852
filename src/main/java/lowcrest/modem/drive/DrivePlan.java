package lowcrest.modem.drive;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Profile;

/**
 * An amplifier's model, predistorter and limit, with the drives that were measured on them. It never changes, so one thread can
 * make it while another sends; {@link lowcrest.modem.TransmitChain#use} then puts it in force between two frames.
 *
 * @param settings the model, the predistorter that follows from it, and the target
 * @param generation counts the changes of settings that led to this plan, from 0
 * @param usual the drives in the order of their measurement. A transmit chain works on copies of them, as of the ladders
 */
public record DrivePlan(
        Profile profile,
        DriveSettings settings,
        int generation,
        boolean backoffCosts,
        Map<Signal, Drive> usual,
        Map<Signal, List<Drive>> ladders) {
    /** What a drive is measured for. */
    public record Signal(WaveformChoice waveform, Modulation modulation, boolean faded) {}

    public DrivePlan {
        usual = Collections.unmodifiableMap(new LinkedHashMap<>(usual));
        ladders = Collections.unmodifiableMap(new LinkedHashMap<>(ladders));
    }

    /** Returns the next generation for a model that differs too little for its drives to need measuring again. */
    public DrivePlan retuned(DriveSettings other) {
        return new DrivePlan(profile, other, generation + 1, backoffCosts, usual, ladders);
    }

    /**
     * Measures the same signals under other settings, such as a better model, and returns the next generation.
     *
     * @throws IllegalArgumentException if one of them can no longer meet the target
     */
    public DrivePlan remeasured(DriveSettings other) {
        List<WaveformChoice> waveforms =
                usual.keySet().stream().map(Signal::waveform).distinct().toList();
        Modulation first = usual.keySet().iterator().next().modulation();
        DriveCalibration calibration = new DriveCalibration(profile, other, waveforms, first);
        if (!backoffCosts) {
            calibration.ignoreBackoff();
        }
        usual.keySet().forEach(signal -> calibration.usual(signal.waveform(), signal.modulation()));
        ladders.keySet().forEach(signal -> calibration.ladder(signal.waveform(), signal.modulation(), signal.faded()));
        return calibration.plan(generation + 1);
    }
}
