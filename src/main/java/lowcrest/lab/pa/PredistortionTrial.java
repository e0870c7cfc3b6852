package lowcrest.lab.pa;

import java.util.function.UnaryOperator;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.Predistorter;
import lowcrest.amplifier.PredistorterLearner;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;

/**
 * A signal through a model with and without predistortion, at equal output power. Each half of the signal is predistorted by
 * what was learnt from the other half, so no scored sample was learnt from.
 *
 * @param lowerDb how far the output is under that of the signal as it was given
 * @param before the output of the model that scores, as is {@code after}
 * @param peakShortfallDb how far the peaks of a linear output would pass the saturation of the model that was learnt from
 * @param channel in shares of the sample rate
 */
public record PredistortionTrial(
        double lowerDb,
        Scored before,
        Scored after,
        Samples wanted,
        double backoffDb,
        double peakShortfallDb,
        Spectrum.Band channel) {
    /** A drive, what the scoring model made of it within the sampled band, and the leakage of its whole output. */
    public record Scored(Samples input, Samples output, Leakage leakage) {
        static Scored of(FittedAmplifier scorer, Samples drive, Spectrum.Band channel) {
            return new Scored(drive, ModelRig.output(scorer, drive), ModelRig.leakage(scorer, drive, channel));
        }
    }

    /** What a drive came to, without its samples. */
    public record Figures(double driveDbfs, Leakage leakage, double evmDb) {}

    /** A trial without its samples. */
    public record Summary(double lowerDb, double backoffDb, double powerChangeDb, Figures before, Figures after) {}

    public static final int MIN_SAMPLES = 2 * PredistorterLearner.MIN_SAMPLES;

    private static final double LITTLE_DB = 10;
    private static final double NOTICEABLE_DB = 3;

    /** Left out of EVM at each end, where a recording that is no loop has a seam. */
    private static final int MARGIN = Term.MAX_REACH + 1;

    /** Runs a trial. {@code stored} is what becomes of the predistorted drive on its way to the amplifier, such as a file's rounding. */
    public static PredistortionTrial of(
            FittedAmplifier model,
            FittedAmplifier scorer,
            Samples signal,
            double lowerDb,
            Spectrum.Band channel,
            UnaryOperator<Samples> stored) {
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
                    Samples crossed = Levels.drive(x, fromFirst, model, channel);
                    Levels.drive(x, fromSecond, model, channel).copyTo(0, crossed, 0, half);
                    return crossed;
                },
                model,
                power);
        return new PredistortionTrial(
                lowerDb,
                Scored.of(scorer, plain, channel),
                Scored.of(scorer, stored.apply(drive), channel),
                wanted,
                Decibels.ofPower(Math.pow(model.saturationAmplitude(), 2) / power),
                2 * Decibels.ofPower(peak / model.saturationAmplitude()),
                channel);
    }

    /** Learns the predistorter to keep, from the whole signal. */
    public LearnedPredistorter learn(FittedAmplifier model) {
        return PredistorterLearner.learn(model, wanted, Signals.peakAmplitude(wanted));
    }

    /** The whole signal through that predistorter, at the trial's output power. */
    public Samples drive(LearnedPredistorter predistorter) {
        return Levels.predistorted(wanted, predistorter, channel, Signals.meanPower(wanted));
    }

    public Summary summary() {
        double powerChangeDb = Signals.powerDbfs(after.output()) - Signals.powerDbfs(before.output());
        return new Summary(lowerDb, backoffDb, powerChangeDb, figures(before), figures(after));
    }

    /** The EVM is that of the samples, against the signal at the best single gain. */
    private Figures figures(Scored scored) {
        Likeness likeness = Likeness.of(scored.output(), wanted, MARGIN, wanted.capacity() - MARGIN);
        return new Figures(Signals.powerDbfs(scored.input()), scored.leakage(), likeness.evmDb());
    }

    /** Returns the ACLR of a perfectly linear amplifier which clips at the model's saturation. */
    public double clippedAclrDb() {
        Samples clipped = Signals.scaled(wanted, 1);
        Arithmetic.limit(clipped, clipped.capacity(), (float)
                (Signals.peakAmplitude(wanted) * Decibels.toAmplitude(-peakShortfallDb)));
        return Bands.aclrDb(clipped, channel);
    }

    /** Whether it is the peaks that the amplifier cannot give which leave predistortion little to win. */
    public boolean isSaturated() {
        return clippedAclrDb()
                < Math.min(before.leakage().firstDb() + LITTLE_DB, Bands.aclrDb(wanted, channel) - NOTICEABLE_DB);
    }
}
