package lowcrest.frame.estimate;

import lowcrest.dsp.LineFit;
import lowcrest.waveform.Profile;

/** Takes the noise out of the training blocks' measured phases: a straight line, and a random walk about it by a Rauch-Tung-Striebel smoother. */
final class PhaseSmoother {
    /** Besides the oscillators' walk, slow fading turns the phase by up to about so many radians a second. */
    private static final double FADING_RAD_PER_S = 60;

    private final double sampleRateHz;
    private final LineFit line = new LineFit();
    private final double[] walksRad;
    private final double[] variances;

    PhaseSmoother(Profile profile, int mostTrainings) {
        sampleRateHz = profile.sampleRateHz();
        walksRad = new double[mostTrainings];
        variances = new double[mostTrainings];
    }

    /** Replaces the set's phases, each measured with this variance, and turns its responses to match. */
    void smooth(TrainingSet set, double measuredVariance) {
        line.clear();
        for (int t = 0; t < set.count; t++) {
            line.add(set.starts[t], set.phasesRad[t], 1);
        }
        double slope = line.slope(1);
        for (int t = 0; t < set.count; t++) {
            double before = t == 0 ? 0 : walksRad[t - 1];
            double doubt = t == 0 ? Math.PI : variances[t - 1] + stepVariance(set, t);
            double gain = doubt / (doubt + measuredVariance);
            walksRad[t] = before + gain * (set.phasesRad[t] - line.along(slope, set.starts[t]) - before);
            variances[t] = gain * measuredVariance;
        }
        for (int t = set.count - 1; t >= 0; t--) {
            if (t < set.count - 1) {
                walksRad[t] +=
                        (walksRad[t + 1] - walksRad[t]) * variances[t] / (variances[t] + stepVariance(set, t + 1));
            }
            double smoothedRad = line.along(slope, set.starts[t]) + walksRad[t];
            set.turn(t, smoothedRad - set.phasesRad[t]);
            set.phasesRad[t] = smoothedRad;
        }
    }

    private double stepVariance(TrainingSet set, int block) {
        double seconds = (set.starts[block] - set.starts[block - 1]) / sampleRateHz;
        return PhaseTracker.walkVariance(seconds) + Math.pow(FADING_RAD_PER_S * seconds, 2);
    }
}
