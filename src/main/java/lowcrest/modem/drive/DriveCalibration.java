package lowcrest.modem.drive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.coding.Modulation;
import lowcrest.modem.Clipping;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.DrivePlan.Signal;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Measures drives as they are asked for, and collects them in a {@link DrivePlan}. It serves one thread, and shares nothing with
 * a running transmit chain. What a signal needs depends on how its envelope is distributed, so signals of nearly the same
 * kurtosis, E|x|⁴ / (E|x|²)², share one measurement.
 */
public final class DriveCalibration implements Drives {
    /** Gaussian signals have 2, and a single carrier has 1.3 with QPSK and 1.6 with dense QAM. */
    private static final double SAME_KURTOSIS = 0.09;

    /** A ladder ends where lighter clipping changes the back-off by less than this, as nothing is then left to clip. */
    private static final double SAME_BACKOFF_DB = 0.02;

    /** Signals of one kurtosis: the first that was seen, and for each clip level its drive, or why it has none. */
    private record Family(
            Signal first, double kurtosis, Map<Double, Drive> drives, Map<Double, IllegalArgumentException> refusals) {}

    private final Profile profile;
    private final DriveSettings settings;
    private final List<Family> families = new ArrayList<>();
    private final Map<Signal, Family> familyOf = new HashMap<>();
    private final Map<Signal, Drive> usual = new LinkedHashMap<>();
    private final Map<Signal, List<Drive>> ladders = new LinkedHashMap<>();
    private @Nullable DriveTrial trial;
    private DriveControl.@Nullable Level lastLevel;
    private boolean backoffCosts = true;

    /** Measures every waveform with this modulation, and so refuses a target that cannot be met. */
    public DriveCalibration(
            Profile profile, DriveSettings settings, List<WaveformChoice> waveforms, Modulation modulation) {
        this.profile = profile;
        this.settings = settings;
        waveforms.forEach(trial().crest::check);
        List<Runnable> checks = new ArrayList<>();
        waveforms.forEach(waveform -> checks.add(() -> usual(waveform, modulation)));
        if (settings.isLimit()) {
            checks.add(() -> trial().checkProbe(modulation, lastLevel));
        }
        UnreachableLimit.throwStrictest(checks);
    }

    /** For a simulated air on which back-off costs no SNR. Clipping then buys nothing, so each ladder is only the usual drive. */
    public void ignoreBackoff() {
        backoffCosts = false;
    }

    @Override
    public boolean backoffCosts() {
        return backoffCosts;
    }

    /** Returns a plan of all the drives that have been asked for so far. */
    public DrivePlan plan() {
        return plan(0);
    }

    DrivePlan plan(int generation) {
        trial = null; // its buffers are large, and seldom needed again
        return new DrivePlan(profile, settings, generation, backoffCosts, usual, ladders);
    }

    @Override
    public Drive usual(WaveformChoice waveform, Modulation modulation) {
        return usual.computeIfAbsent(
                new Signal(waveform, modulation, true),
                signal -> usual(family(signal), settings.clipDb(profile, waveform.kind(), modulation)));
    }

    /** A drive that is still low may drown in the converter's rounding. It is then clipped harder for now, and not refused for good. */
    private Drive usual(Family family, double clipDb) {
        try {
            return measured(family, clipDb);
        } catch (UnreachableLimit refusal) {
            if (!settings.amplifier().isLearning() || settings.clipDb().isPresent()) {
                throw refusal;
            }
            return usual(
                    family,
                    Clipping.LEVELS_DB.stream()
                            .filter(db -> db < clipDb)
                            .reduce(Math::max)
                            .orElseThrow(() -> refusal));
        }
    }

    @Override
    public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
        Signal signal = new Signal(waveform, modulation, faded);
        List<Drive> rungs = backoffCosts ? rungs(signal) : List.of();
        List<Drive> ladder = rungs.isEmpty() ? List.of(usual(waveform, modulation)) : List.copyOf(rungs);
        ladders.put(signal, ladder);
        return ladder;
    }

    private List<Drive> rungs(Signal signal) {
        Family family = family(signal);
        List<Drive> rungs = new ArrayList<>();
        double lastBackoffDb = Double.NaN;
        for (double clipDb : settings.clipLevelsDb(profile, signal.waveform().kind(), signal.modulation())) {
            try {
                Drive drive = measured(family, clipDb);
                rungs.add(drive);
                if (Math.abs(drive.backoffDb() - lastBackoffDb) < SAME_BACKOFF_DB) {
                    break;
                }
                lastBackoffDb = drive.backoffDb();
            } catch (IllegalArgumentException missesTarget) {
                // A clip level that cannot meet the target is left out.
            }
        }
        return rungs;
    }

    private Family family(Signal signal) {
        return familyOf.computeIfAbsent(signal, unseen -> {
            // Projection has levels for each modulation, so its signals share nothing: NaN is near no other kurtosis.
            double kurtosis =
                    settings.projects(profile, unseen.waveform().kind()) ? Double.NaN : trial().kurtosis(unseen);
            for (Family family : families) {
                if (Math.abs(family.kurtosis - kurtosis) < SAME_KURTOSIS) {
                    return family;
                }
            }
            families.add(new Family(unseen, kurtosis, new HashMap<>(), new HashMap<>()));
            return families.get(families.size() - 1);
        });
    }

    /** Nothing is measured twice, not even a refusal. */
    private Drive measured(Family family, double clipDb) {
        IllegalArgumentException refusal = family.refusals.get(clipDb);
        if (refusal != null) {
            throw refusal;
        }
        try {
            return family.drives.computeIfAbsent(clipDb, unseen -> {
                Drive drive = trial().measure(family.first, unseen, lastLevel);
                lastLevel = drive.level();
                return drive;
            });
        } catch (IllegalArgumentException missesTarget) {
            family.refusals.put(clipDb, missesTarget);
            throw missesTarget;
        }
    }

    private DriveTrial trial() {
        trial = trial == null ? new DriveTrial(profile, settings) : trial;
        return trial;
    }
}
