package lowcrest.amplifier;

import java.util.Objects;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Likeness;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
/**
 * Indirect learning (Eun and Powers, IEEE Trans. Signal Process. 45(1), 1997): fit a polynomial from the model's output back to
 * its drive, put it in front, and repeat. A model has no noise to bias it.
 */
public final class PredistorterLearner {
    /** The fewest samples to learn from. */
    public static final int MIN_SAMPLES = 2000;

    private static final int MAX_SAMPLES = 1 << 16;
    private static final Shape WITH_MEMORY = new Shape(Integer.getInteger("o", 5), 4, Integer.getInteger("m", 15), 4, 3, 2);
    private static final Shape WITHOUT_MEMORY = new Shape(9, 0, 0, 0, 0, 0);
    private static final int ROUNDS = Integer.getInteger("r", 4);
    private static final double RIDGE = Double.parseDouble(System.getProperty("l", "1e-7"));

    /** The band of a signal that is oversampled four times. */
    private static final double USUAL_BAND_SHARE = 0.25;

    private static final int NOISE_SAMPLES = 1 << 15;
    /** Of the noise, so that its peaks reach saturation often enough to be learnt. */
    private static final double NOISE_BACKOFF_DB = 7;

    private PredistorterLearner() {}

    /** For signals like {@code wanted}, which is the output to reach on the model's scale, with peaks up to {@code peak}. */
    public static LearnedPredistorter learn(FittedAmplifier amplifier, Samples wanted, double peak) {
        Samples target = Signals.slice(wanted, 0, Math.min(wanted.capacity(), MAX_SAMPLES));
        double ceiling = Math.min(peak, amplifier.saturationAmplitude() * Double.parseDouble(System.getProperty("c", "1")));
        Shape shape = amplifier.hasMemory() ? WITH_MEMORY : WITHOUT_MEMORY;
        Samples drive = Signals.through(target, Predistorter.NONE.within(amplifier.maxDrive())::predistort);
        Samples output = Signals.through(drive, amplifier::amplify);
        LearnedPredistorter best = null;
        double leastError = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            LearnedPredistorter next = new LearnedPredistorter(
                    NormalEquations.of(output, drive, shape, ceiling).solve(shape.terms(), RIDGE),
                    amplifier,
                    amplifier.conditions());
            drive = Signals.through(target, next::predistort);
            output = Signals.through(drive, amplifier::amplify);
            double error = Likeness.of(output, target).nmseDb();
            if (best == null || error < leastError) {
                best = next;
                leastError = error;
            }
        }
        return Objects.requireNonNull(best);
    }

    /** For any waveform at any level, from band-limited noise whose peaks reach saturation. */
    static LearnedPredistorter forAnySignal(FittedAmplifier amplifier) {
        double share = amplifier.hasMemory() ? Math.max(USUAL_BAND_SHARE, amplifier.stimulus().bandShare()) : USUAL_BAND_SHARE;
        Samples chips = new Samples((int) (NOISE_SAMPLES * Math.min(1, 1.04 * share)));
        new GaussianNoise(1).add(chips, 0, chips.capacity(), 1);
        Samples noise = Signals.withPower(
                Signals.resampled(chips, NOISE_SAMPLES),
                Math.pow(amplifier.saturationAmplitude(), 2) * Decibels.toPower(-NOISE_BACKOFF_DB));
        CrestReducer crest = new CrestReducer(4);
        return learn(amplifier, Signals.through(noise, (x, count) -> crest.reduce(x, count, (float) amplifier.saturationAmplitude())), amplifier.saturationAmplitude());
    }
}
