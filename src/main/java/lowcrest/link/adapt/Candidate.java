package lowcrest.link.adapt;

import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.modem.Clipping;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.Drives;

/** One waveform that the policy may choose: its drives, and what experience has added to their predictions. */
final class Candidate {
    /** A modulation's offset leaks back by this share at each frame. */
    private static final double OFFSET_LEAK = 0.004;

    private static final double MOST_OFFSET_DB = 1.5;

    final WaveformChoice choice;
    final List<ErrorModel> models;

    /** Whether the receiver is counted on to refine its frames. */
    final boolean refined;

    /** For each modulation, where on its ladder the last search ended. */
    final int[] rungs;

    /** And the SNR that its code then needed. */
    final double[] neededSnrs;

    private final PolicyTuning tuning;
    private final double steepness;
    private boolean backoffCosts;
    private List<List<Drive>> faded = List.of();
    private List<List<Drive>> even = List.of();

    /** By the modulation's bits; loaded frames are at 0. */
    private final double[] offsetsDb = new double[Modulation.MAX_BITS + 1];

    Candidate(WaveformChoice choice, List<ErrorModel> models, boolean refined, PolicyTuning tuning) {
        this.tuning = tuning;
        this.choice = choice;
        this.models = models;
        this.refined = refined;
        rungs = new int[models.size()];
        neededSnrs = models.stream().mapToDouble(model -> model.usualSnr).toArray();
        steepness = models.get(0).isRateless ? tuning.get(Knob.NR_STEEPNESS) : 1;
    }

    /** Takes its ladders from these drives, for the frames planned from now on. */
    void use(Drives drives) {
        backoffCosts = drives.backoffCosts();
        faded = ladders(drives, true);
        even = choice.planner().followsChannel() ? ladders(drives, false) : faded;
    }

    /** The drives of the modulation at this place in the list, for a block that is split into bands or is not. */
    List<Drive> ladder(int modulation, boolean split) {
        return (split ? faded : even).get(modulation);
    }

    /** The payload's undistorted power, on the scale of the forecast's SNRs. */
    double gainDb(Drive drive) {
        return drive.figures().payloadDb() - (backoffCosts ? drive.backoffDb() : 0);
    }

    /** That of the drive which the middle modulation was last given. */
    double usualGainDb() {
        List<Drive> ladder = faded.get(models.size() / 2);
        return gainDb(ladder.get(Math.min(rungs[models.size() / 2], ladder.size() - 1)));
    }

    /** What the receiver leaves of a drive's distortion, in a frame that needs this SNR. */
    double distortion(Drive drive, double neededSnr) {
        return refined
                ? Clipping.of(choice.kind(), drive).left(drive.figures().distortion(), steepness * neededSnr)
                : drive.figures().distortion();
    }

    double offsetDb(Modulation modulation, boolean loaded) {
        return offsetsDb[loaded ? 0 : modulation.bits()];
    }

    /** Takes a frame's loss, 1 or 0, less the chance of it. */
    void learn(Mode mode, double excessLoss) {
        for (int n = 0; n < offsetsDb.length; n++) {
            offsetsDb[n] *= 1 - OFFSET_LEAK;
        }
        int n = mode.isLoaded() ? 0 : mode.modulation().bits();
        offsetsDb[n] = Math.max(
                -MOST_OFFSET_DB, Math.min(MOST_OFFSET_DB, offsetsDb[n] + tuning.get(Knob.OFFSET_STEP_DB) * excessLoss));
    }

    private List<List<Drive>> ladders(Drives drives, boolean split) {
        return models.stream()
                .map(model -> drives.ladder(choice, model.modulation, split))
                .toList();
    }
}
