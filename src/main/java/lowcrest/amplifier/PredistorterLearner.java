package lowcrest.amplifier;

import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.NormalEquations;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.ChirpDft;
import lowcrest.fault.BadInput;

/**
 * Learns a predistorter from an amplifier's model. The first round is indirect (Eun and Powers, IEEE Trans. Signal Process. 45(1),
 * 1997): it fits the drive u from the output y. Each further one fits u + (x − y) from the wanted output x itself, which is the
 * signal that the predistorter will meet.
 */
public final class PredistorterLearner {
    /** The fewest samples to learn from. */
    public static final int MIN_SAMPLES = 2000;

    private static final int MAX_SAMPLES = 1 << 15;
    private static final int ROUNDS = 8;
    private static final Shape WITHOUT_MEMORY = new Shape(9, 0, 0, 0, 0, 0);
    /** An inverse rings for longer than what it undoes. */
    private static final int EXTRA_MEMORY = 4;

    /** Terms that differ only in their delay are nearly alike, and need the larger ridge. */
    private static final double RIDGE_WITH_MEMORY = 3e-5;

    private static final double FIRST_RIDGE_WITH_MEMORY = 1e-3;
    private static final double RIDGE_WITHOUT_MEMORY = 1e-9;
    /** With memory, a peak can pass the largest output that was seen by a little. */
    private static final double CEILING_OVER_SATURATION = 1.05;

    /** The band of a signal that is oversampled four times. */
    static final double USUAL_BAND_SHARE = 0.25;

    /** Of the noise that stands for any signal, so that its peaks reach saturation often enough to be learnt. */
    private static final double NOISE_BACKOFF_DB = 7;

    private PredistorterLearner() {}

    /** For signals like {@code wanted}, which is the output to reach on the model's scale, with peaks up to {@code peak}. */
    public static LearnedPredistorter learn(FittedAmplifier amplifier, Samples wanted, double peak) {
        boolean memory = amplifier.hasMemory();
        double ceiling = Math.min(peak, (memory ? CEILING_OVER_SATURATION : 1) * amplifier.saturationAmplitude());
        Samples target = Signals.slice(wanted, 0, Math.min(wanted.capacity(), MAX_SAMPLES));
        Arithmetic.limit(target, target.capacity(), (float) ceiling);
        Shape shape = memory ? shapeFor((MemoryPolynomial) amplifier.response()) : WITHOUT_MEMORY;
        Samples drive = Signals.through(target, Predistorter.NONE.within(amplifier.maxDrive())::predistort);
        Samples output = Signals.through(drive, amplifier::amplify);
        LearnedPredistorter best = null;
        NormalEquations equations = null;
        double leastErrorDb = 0;
        for (int round = 0; round < ROUNDS; round++) {
            if (round > 0) {
                Arithmetic.addScaled(target, 0, 1, drive, 0, drive.capacity());
                Arithmetic.addScaled(output, 0, -1, drive, 0, drive.capacity());
            }
            double ridge = !memory ? RIDGE_WITHOUT_MEMORY : round == 0 ? FIRST_RIDGE_WITH_MEMORY : RIDGE_WITH_MEMORY;
            equations = equations != null && round > 1
                    ? equations.withOutput(target, drive)
                    : NormalEquations.of(round == 0 ? output : target, drive, shape, ceiling);
            LearnedPredistorter next =
                    new LearnedPredistorter(equations.solve(shape.terms(), ridge), amplifier, amplifier.conditions());
            drive = Signals.through(target, next::predistort);
            output = Signals.through(drive, amplifier::amplify);
            double errorDb = Likeness.of(output, target).nmseDb();
            if (Double.isFinite(Signals.meanPower(drive)) && (best == null || errorDb < leastErrorDb)) {
                best = next;
                leastErrorDb = errorDb;
            }
        }
        if (best == null) {
            throw new BadInput(
                    "no predistorter can be learnt from this amplifier's model; fit it again, or give `dpd` off");
        }
        return best;
    }

    /** Learns a predistorter that suits any waveform at any level. */
    static LearnedPredistorter forAnySignal(FittedAmplifier amplifier) {
        return learn(amplifier, anySignal(amplifier), amplifier.saturationAmplitude());
    }

    /** A loop of band-limited noise whose peaks reach saturation. */
    static Samples anySignal(FittedAmplifier amplifier) {
        double share = amplifier.hasMemory()
                ? Math.max(USUAL_BAND_SHARE, amplifier.stimulus().bandShare())
                : USUAL_BAND_SHARE;
        Samples chips = new Samples((int) (MAX_SAMPLES * Math.min(1, 1.04 * share)));
        new GaussianNoise(1).add(chips, 0, chips.capacity(), 1);
        double saturation = amplifier.saturationAmplitude();
        Samples noise = Signals.withPower(
                Signals.resampled(chips, MAX_SAMPLES, ChirpDft::new),
                saturation * saturation * Decibels.toPower(-NOISE_BACKOFF_DB));
        CrestReducer crest = new CrestReducer(4);
        return Signals.through(noise, (x, count) -> crest.reduce(x, count, (float) saturation));
    }

    private static Shape shapeFor(MemoryPolynomial model) {
        int longest = model.weights().stream()
                .mapToInt(weight -> weight.term().delay())
                .max()
                .orElseThrow();
        int memory = Math.min(Term.MAX_REACH, Math.max(0, longest) + EXTRA_MEMORY);
        return new Shape(5, 4, memory, 5, 3, 2);
    }
}
