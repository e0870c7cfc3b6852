package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.Response;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;

/**
 * A model of an amplifier, and how well it does on samples that it was not fitted on.
 *
 * @param closest the most accurate response; the amplifier's is a steadier one of the same shape
 * @param driveScale from the recorded input to the model's drive: 1, unless the input was not on a converter's scale
 * @param tried the best of each kind
 */
public record Fit(
        FittedAmplifier amplifier,
        Response closest,
        double nmseDb,
        double steadyNmseDb,
        double driveScale,
        Candidate chosen,
        List<Candidate> tried) {
    /** A model's score. A polynomial has a shape, and its parameters are complex weights; a curve's are real, and include its gain and phase. */
    public record Candidate(String kind, int parameters, double nmseDb, Optional<Shape> shape) {}

    private static final int MAX_SAMPLES = 1 << 17;
    private static final int SAMPLES_PER_WEIGHT = 10;
    /** A larger model must be better by this much. */
    private static final double WORTHWHILE_DB = 0.05;

    private static final double LEAST_PEAK = 0.02;
    private static final double SMALL_SIGNAL = 0.1;
    private static final int MARGIN = Term.MAX_REACH + 1;

    public static Fit of(Pair whole, ModelChoice choice, Conditions conditions) {
        Pair pair = excerpt(whole);
        double driveScale = driveScale(pair.input());
        double peak = Math.min(1, Signals.peakAmplitude(pair.input()) * driveScale);
        int count = pair.length();
        Samples x = Signals.scaled(pair.input(), driveScale);
        Samples recorded = pair.output();
        Samples y = Likeness.of(recorded, x).undo(recorded);

        List<Shape> shapes = affordable(choice, count);
        List<Candidate> candidates = new ArrayList<>();
        CurveFit early = new CurveFit(x, y, count * 3 / 4, peak);
        if (choice.rapp()) {
            candidates.add(score(early.rapp(), /* parameters= */ 4, x, y));
        }
        if (choice.saleh()) {
            candidates.add(score(early.saleh(), /* parameters= */ 5, x, y));
        }
        PolynomialFit polynomials = shapes.isEmpty() ? null : new PolynomialFit(x, y, shapes, peak);
        if (polynomials != null) {
            candidates.addAll(shapes.parallelStream()
                    .map(shape -> score(polynomials, shape))
                    .toList());
        }
        Candidate chosen = smallestOfTheBest(candidates);

        Response closest;
        Response steady;
        double steadyNmseDb = chosen.nmseDb;
        if (polynomials != null && chosen.shape.isPresent()) {
            Shape shape = chosen.shape.get();
            double ridge = polynomials.steadyRidge(shape);
            MemoryPolynomial tamed = polynomials.solve(shape, ridge);
            Samples weak = Signals.scaled(x, SMALL_SIGNAL);
            Likeness small = Likeness.of(Signals.through(weak, tamed::amplify), weak);
            double re = small.gainRe() / (small.gain() * small.gain());
            double im = -small.gainIm() / (small.gain() * small.gain());
            steady = tamed.times(re, im);
            closest = polynomials.solve(shape, PolynomialFit.CLOSE_RIDGE).times(re, im);
            steadyNmseDb = polynomials.heldOutNmseDb(shape, ridge);
        } else {
            CurveFit curves = new CurveFit(x, y, count, peak);
            closest = chosen.kind.equals("rapp") ? curves.rapp() : curves.saleh();
            steady = closest;
        }
        Samples modelled = Signals.through(x, steady::amplify);
        Spectrum.Band band = Bands.occupied(x);
        double centre = Bands.channelAbout(band, band.widthHz()).centreHz();
        var stimulus = new FittedAmplifier.Stimulus(peak, Signals.powerDbfs(x), band.widthHz(), centre);
        double saturation = Signals.peakAmplitude(Signals.slice(modelled, MARGIN, count - 2 * MARGIN));
        double gainDb = 2 * Decibels.ofPower(Likeness.of(recorded, modelled).gain());
        FittedAmplifier amplifier = new FittedAmplifier(steady, stimulus, saturation, gainDb, conditions);
        List<Candidate> tried = candidates.stream()
                .collect(Collectors.groupingBy(Candidate::kind, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(kind -> kind.contains(chosen) ? chosen : smallestOfTheBest(kind))
                .toList();
        return new Fit(amplifier, closest, chosen.nmseDb, steadyNmseDb, driveScale, chosen, tried);
    }

    /** What a fit uses of a pair: of a long one, the part around its highest peak. */
    public static Pair excerpt(Pair pair) {
        if (pair.length() <= MAX_SAMPLES) {
            return pair;
        }
        float peakPower = Arithmetic.peakPower(pair.input(), 0, pair.length());
        int highest = Arithmetic.firstAbove(pair.input(), 0, pair.length(), 0.9999f * peakPower);
        return pair.slice(Math.max(0, Math.min(pair.length() - MAX_SAMPLES, highest - MAX_SAMPLES / 2)), MAX_SAMPLES);
    }

    /** An input in volts or counts is taken to peak at full scale. */
    public static double driveScale(Samples input) {
        double peak = Signals.peakAmplitude(input);
        return peak > 1 + 1e-4 || peak < LEAST_PEAK ? 1 / peak : 1;
    }

    /** The same model, scored on other recordings. Their gain and phase are their own, so that one number is fitted. */
    public Fit scoredOn(Pair test) {
        double closestDb = nmseDb(closest, test.input(), driveScale, test.output(), MARGIN);
        double steadyDb = nmseDb(amplifier.response(), test.input(), driveScale, test.output(), MARGIN);
        return new Fit(amplifier, closest, closestDb, steadyDb, driveScale, chosen, tried);
    }

    private static List<Shape> affordable(ModelChoice choice, int samples) {
        List<Shape> shapes = choice.shapes().stream()
                .filter(shape -> shape.terms().size() * SAMPLES_PER_WEIGHT <= samples)
                .toList();
        if (shapes.isEmpty() && !choice.shapes().isEmpty()) {
            throw new BadInput("too few samples, " + samples + ", for "
                    + choice.shapes().get(0).terms().size() + " weights; each needs " + SAMPLES_PER_WEIGHT);
        }
        return shapes;
    }

    private static Candidate score(Response curve, int parameters, Samples x, Samples y) {
        return new Candidate(curve.kind(), parameters, nmseDb(curve, x, 1, y, x.capacity() * 3 / 4), Optional.empty());
    }

    private static Candidate score(PolynomialFit polynomials, Shape shape) {
        List<Term> terms = shape.terms();
        return new Candidate(
                terms.stream().anyMatch(term -> term.lag() != 0) ? "gmp" : "mp",
                terms.size(),
                polynomials.heldOutNmseDb(shape, PolynomialFit.CLOSE_RIDGE),
                Optional.of(shape));
    }

    private static double nmseDb(Response response, Samples x, double scale, Samples y, int from) {
        Samples modelled = Signals.scaled(x, scale);
        response.amplify(modelled, x.capacity());
        return Likeness.of(y, modelled, from, x.capacity() - MARGIN).nmseDb();
    }

    private static Candidate smallestOfTheBest(List<Candidate> candidates) {
        double bestDb = candidates.stream().mapToDouble(Candidate::nmseDb).min().orElseThrow();
        return candidates.stream()
                .filter(candidate -> candidate.nmseDb <= bestDb + WORTHWHILE_DB)
                .min(Comparator.comparingInt(Candidate::parameters))
                .orElseThrow();
    }
}
