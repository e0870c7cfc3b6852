package lowcrest.modem.drive;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;

/** A drive plan as one transmit chain runs it: with a crest reducer and a level control that only its shaping thread uses. */
record ActivePlan(DrivePlan plan, CrestStage crest, DriveControl control) implements Drives {
    @Override
    public Drive usual(WaveformChoice waveform, Modulation modulation) {
        return measured(plan.usual(), new DrivePlan.Signal(waveform, modulation, true))
                .copyFor(this);
    }

    @Override
    public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
        return measured(plan.ladders(), new DrivePlan.Signal(waveform, modulation, faded)).stream()
                .map(drive -> drive.copyFor(this))
                .toList();
    }

    @Override
    public boolean backoffCosts() {
        return plan.backoffCosts();
    }

    private static <T> T measured(Map<DrivePlan.Signal, T> drives, DrivePlan.Signal signal) {
        return Objects.requireNonNull(drives.get(signal), () -> "the drive plan has not measured " + signal);
    }
}
