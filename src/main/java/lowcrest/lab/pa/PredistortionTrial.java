package lowcrest.lab.pa;

import java.util.function.UnaryOperator;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.Predistorter;
import lowcrest.amplifier.PredistorterLearner;
import lowcrest.amplifier.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Bands;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Leakage;
import lowcrest.dsp.Likeness;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;

/**
 * A signal through a model with and without predistortion, at equal output power. Each half of the signal is predistorted by
 * what was learnt from the other half, so no scored sample was learnt from.
 *
 * @param lowerDb how far the output is under that of the signal as it was given
 * @param before the output of the model that scores, as is {@code after}
 * @param peakShortfallDb how far the peaks of a linear output would pass the saturation of the model that was learnt from
 */
public record PredistortionTrial(
        double lowerDb,
        Scored before,
        Scored after,
        Samples wanted,
        double backoffDb,
        double peakShortfallDb,
        double bandShare) {
    /** A drive, what the scoring model made of it within the sampled band, and the leakage of its whole output. */
    public record Scored(Samples input, Samples output, Leakage leakage) {
        static Scored of(FittedAmplifier scorer, Samples drive, double bandShare) {
            return new Scored(
                    drive,
                    ModelRig.output(scorer, drive),
                    ModelRig.leakage(scorer, drive, bandShare).orElseThrow());
        }
    }

    public static final int MIN_SAMPLES = 2 * PredistorterLearner.MIN_SAMPLES;

    private static final double LITTLE_DB = 10;
    private static final double NOTICEABLE_DB = 3;

    /** Left out of EVM at each end, where a recording that is no loop has a seam. */
    private static final int MARGIN = Term.MAX_REACH + 1;

    public static PredistortionTrial of(
            FittedAmplifier model, FittedAmplifier scorer, Samples signal, double lowerDb, double bandShare) {
        UnaryOperator<Samples> amplify = x -> ModelRig.output(model, x);
        double power = Signals.meanPower(amplify.apply(signal)) * Decibels.toPower(-lowerDb);
        Samples plain = Signals.scaled(signal, Levels.gainFor(signal, amplify, power));
        Samples wanted = Signals.withPower(signal, power);

        int half = wanted.capacity() / 2;
        double peak = Signals.peakAmplitude(wanted);
        Predistorter fromFirst = PredistorterLearner.learn(model, Signals.slice(wanted, 0, half), peak);
        Predistorter fromSecond =
                PredistorterLearner.learn(model, Signals.slice(wanted, half, wanted.capacity() - half), peak);
        Samples drive = Levels.predistorted(
                wanted,
                x -> {
                    Samples crossed = Levels.drive(x, fromFirst, model, bandShare);
                    Levels.drive(x, fromSecond, model, bandShare).copyTo(0, crossed, 0, half);
                    return crossed;
                },
                model,
                power);
        return new PredistortionTrial(
                lowerDb,
                Scored.of(scorer, plain, bandShare),
                Scored.of(scorer, drive, bandShare),
                wanted,
                Decibels.ofPower(Math.pow(model.saturationAmplitude(), 2) / power),
                2 * Decibels.ofPower(peak / model.saturationAmplitude()),
                bandShare);
    }

    /** Learnt from the whole signal, for use. */
    public LearnedPredistorter learn(FittedAmplifier model) {
        return PredistorterLearner.learn(model, wanted, Signals.peakAmplitude(wanted));
    }

    /** The whole signal through that predistorter, at the trial's output power. */
    public Samples drive(LearnedPredistorter predistorter) {
        return Levels.predistorted(
                wanted,
                x -> Levels.drive(x, predistorter, predistorter.amplifier(), bandShare),
                predistorter.amplifier(),
                Signals.meanPower(wanted));
    }

    /** Against the worse adjacent channel. */
    public double aclrDb(Scored pair) {
        return pair.leakage.firstDb();
    }

    /** Of the samples, against the signal at the best single gain. */
    public double evmDb(Scored pair) {
        return Likeness.of(pair.output(), wanted, MARGIN, wanted.capacity() - MARGIN)
                .evmDb();
    }

    public double powerChangeDb() {
        return Signals.powerDbfs(after.output()) - Signals.powerDbfs(before.output());
    }

    /** That of a perfectly linear amplifier which clips at the model's saturation. */
    public double clippedAclrDb() {
        Samples clipped = Signals.scaled(wanted, 1);
        Arithmetic.limit(clipped, clipped.capacity(), (float)
                (Signals.peakAmplitude(wanted) * Decibels.toAmplitude(-peakShortfallDb)));
        return Bands.aclrDb(clipped, bandShare);
    }

    /** Whether it is the peaks that the amplifier cannot give which leave predistortion little to win. */
    public boolean isSaturated() {
        return clippedAclrDb() < Math.min(aclrDb(before) + LITTLE_DB, Bands.aclrDb(wanted, bandShare) - NOTICEABLE_DB);
    }
}
