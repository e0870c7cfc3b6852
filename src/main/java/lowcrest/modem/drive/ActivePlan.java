package lowcrest.modem.drive;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;

/** A drive plan as one transmit chain runs it: with a crest reducer and a level control that only its shaping thread uses. */
record ActivePlan(DrivePlan plan, CrestStage crest, DriveControl control, Map<Use, Drive.Course> courses)
        implements Drives {
    /** A measured drive as it serves one kind of signal. */
    record Use(DrivePlan.Signal signal, Drive measured) {}

    @Override
    public Drive usual(WaveformChoice waveform, Modulation modulation) {
        DrivePlan.Signal signal = new DrivePlan.Signal(waveform, modulation, true);
        return running(signal, measured(plan.usual(), signal));
    }

    @Override
    public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
        DrivePlan.Signal signal = new DrivePlan.Signal(waveform, modulation, faded);
        return measured(plan.ladders(), signal).stream()
                .map(drive -> running(signal, drive))
                .toList();
    }

    /** A model that is being learnt changes often and little, so its drives go on from where those of the plan before have got to. */
    private Drive running(DrivePlan.Signal signal, Drive measured) {
        return measured.copyFor(
                this,
                plan.settings().amplifier().isLearning()
                        ? courses.computeIfAbsent(new Use(signal, measured), use -> measured.newCourse())
                        : measured.newCourse());
    }

    @Override
    public boolean backoffCosts() {
        return plan.backoffCosts();
    }

    private static <T> T measured(Map<DrivePlan.Signal, T> drives, DrivePlan.Signal signal) {
        return Objects.requireNonNull(drives.get(signal), () -> "the drive plan has not measured " + signal);
    }
}
