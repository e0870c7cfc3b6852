package lowcrest.amplifier.learn;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.polynomial.NormalEquations;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/** Turns a learnt amplifier into an ordinary model, such as a bench measurement gives. The modulator's image and leak are no part of it. */
public final class OrdinaryModel {
    private static final int CHIPS = 4096;

    /** The curve's order. */
    private static final int ORDER = 9;

    /** As in a predistorted drive, this share of the power is spread over the channel and both neighbours. */
    private static final double WIDE_SHARE = 0.012;

    private static final int WIDE_CHANNELS = 3;

    /** The noise is cut off this far over its mean, so that it is as strong as the hardest drive. */
    private static final double CLIP_DB = 3.5;

    /** The samples hold no noise, so this only keeps the equations solvable. */
    private static final double RIDGE = 1e-9;

    private OrdinaryModel() {}

    /** Fits a generalised memory polynomial to it, up to its largest drive. */
    public static FittedAmplifier of(LearntAmplifier learnt, int oversample, Conditions conditions) {
        double peak = learnt.maxDrive();
        Samples drive = drive(peak, oversample);
        Samples output = Signals.through(drive, learnt::amplifyAlone);
        List<Term> terms = Stream.concat(
                        IntStream.range(0, ORDER).mapToObj(power -> new Term(0, 0, power)),
                        new ModelTerms(oversample).memory.stream())
                .distinct()
                .toList();
        int delay = terms.stream().mapToInt(Term::delay).max().orElseThrow();
        int lag = terms.stream().mapToInt(term -> Math.abs(term.lag())).max().orElseThrow();
        Shape covering = new Shape(ORDER, 0, delay, ModelTerms.POWERS + 1, delay, lag);
        return new FittedAmplifier(
                NormalEquations.of(drive, output, covering, peak).solve(terms, RIDGE),
                new FittedAmplifier.Stimulus(peak, Signals.powerDbfs(drive), 1.0 / oversample, 0),
                Math.max(learnt.saturationAmplitude(), peak * learnt.gain(peak)),
                0,
                conditions);
    }

    private static Samples drive(double peak, int oversample) {
        GaussianNoise random = new GaussianNoise(1);
        Samples drive = noise(random, 1, oversample);
        Arithmetic.addScaled(
                noise(random, WIDE_CHANNELS, oversample), 0, (float) Math.sqrt(WIDE_SHARE), drive, 0, drive.capacity());
        Samples held = Signals.withPower(drive, peak * peak * Decibels.toPower(-CLIP_DB));
        Arithmetic.limit(held, held.capacity(), (float) peak);
        return held;
    }

    /** Noise of unit power that is so many channels wide. */
    private static Samples noise(GaussianNoise random, int channels, int oversample) {
        Samples noise = new Samples(channels * CHIPS);
        random.add(noise, 0, noise.capacity(), 1);
        return Signals.withPower(Signals.resampled(noise, CHIPS * oversample), 1);
    }
}
