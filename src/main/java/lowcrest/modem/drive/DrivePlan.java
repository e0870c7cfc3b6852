package lowcrest.modem.drive;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;
import lowcrest.waveform.Profile;

/**
 * An amplifier's model, predistorter and limit, with the drives that were measured on them. It never changes, so one thread can
 * make it while another sends; {@link lowcrest.modem.TransmitChain#use} then puts it in force between two frames.
 */
public final class DrivePlan {
    /** What a drive is measured for. */
    record Signal(WaveformChoice waveform, Modulation modulation, boolean faded) {}

    final Profile profile;
    final boolean backoffCosts;

    /** In the order of their measurement. Only copies of these drives are handed out. */
    final Map<Signal, Drive> usual;

    final Map<Signal, List<Drive>> ladders;

    private final DriveSettings settings;
    private final int generation;

    DrivePlan(
            Profile profile,
            DriveSettings settings,
            int generation,
            boolean backoffCosts,
            Map<Signal, Drive> usual,
            Map<Signal, List<Drive>> ladders) {
        this.profile = profile;
        this.settings = settings;
        this.generation = generation;
        this.backoffCosts = backoffCosts;
        this.usual = new LinkedHashMap<>(usual);
        this.ladders = new LinkedHashMap<>(ladders);
    }

    /** The model, the predistorter that follows from it, and the target. */
    public DriveSettings settings() {
        return settings;
    }

    /** Counts the changes of settings that led to this plan, from 0. */
    public int generation() {
        return generation;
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
