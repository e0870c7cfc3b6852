package lowcrest.amplifier.fit;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Likeness;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import lowcrest.dsp.SincInterpolator;

/** Lines up a recording of an amplifier's output with its input, which may have been sent once or as a loop. */
public final class Aligner {
    public static final int MIN_SAMPLES = 1000;

    /** Unrelated pieces reach about 0.02; an output with noise twice as strong as itself has 0.33. */
    private static final double LEAST_COHERENCE = 0.2;

    private static final double LEAST_ENVELOPE_SPREAD = 0.02;
    /** Against white error; distortion is some five times as dense at the centre. */
    private static final double DC_OVER_CHANCE = 30;

    private static final int EDGE_WINDOW = 32;
    private static final int TRACKING_REACH = 12;
    private static final int EXACT_REACH = 48;

    /** The output does not hold the input, or too little of it. */
    public static final class NotFound extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        NotFound(String message) {
            super(message);
        }
    }

    /** The output is the input's conjugate. */
    public static final class Mirrored extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Mirrored() {
            super("I and Q are swapped in one recording, or its spectrum is inverted:"
                    + " the output is the input's mirror image; add or drop --swap-output");
        }
    }

    private Aligner() {}

    /** Refuses samples that no model can come from, by the name that the user knows them by. */
    public static void check(Samples x, String name) {
        if (x.capacity() < MIN_SAMPLES) {
            throw new IllegalArgumentException(
                    name + " has too few samples, " + x.capacity() + "; record at least " + MIN_SAMPLES);
        }
        for (int n = 0; n < x.capacity(); n++) {
            if (!Float.isFinite(x.power(n))) {
                throw new IllegalArgumentException(name + " has a NaN, an infinity or an absurd value at sample " + n
                        + "; check its format, or cut that part out");
            }
        }
        if (IntStream.range(1, x.capacity()).allMatch(n -> x.re[n] == x.re[0] && x.im[n] == x.im[0])) {
            throw new IllegalArgumentException(name + " is silent: all its samples are the same");
        }
    }

    /** Both at the lower of their rates. */
    public static Pair align(Samples input, Samples output, double outputRateOverInputRate) {
        double ratio = outputRateOverInputRate;
        if (!(ratio >= 1.0 / 64 && ratio <= 64)) {
            throw new IllegalArgumentException("the two sample rates are over 64 times apart; check them");
        } else if (Math.abs(ratio - 1) < 1e-4) {
            return align(input, output);
        } else if (ratio > 1) {
            return align(input, Resampling.convert(output, ratio));
        }
        // A whole number of samples keeps a loop whole; the rest is left as clock drift.
        int length = (int) Math.round(input.capacity() * ratio);
        return align(
                Signals.resampled(input, length),
                Math.abs(length / (input.capacity() * ratio) - 1) < 1e-4
                        ? output
                        : Resampling.convert(output, input.capacity() * ratio / length));
    }

    /** Of recordings at one nominal rate. */
    public static Pair align(Samples x, Samples output) {
        requireEnough(Math.min(x.capacity(), output.capacity()));
        requireVaryingEnvelope(x);
        double level = Math.sqrt(Signals.meanPower(output)) + Float.MIN_NORMAL;
        Samples y = Signals.scaled(output, 1 / level);
        Samples mean = takeMean(y);
        Samples unit = Signals.withPower(x, 1);
        Anchor anchor = Anchor.find(unit, y);
        if (anchor.mirroredCoherence() > Math.max(LEAST_COHERENCE, 2 * anchor.coherence())) {
            throw new Mirrored();
        } else if (anchor.coherence() < LEAST_COHERENCE) {
            throw new NotFound("the recordings are unrelated: no part of the output is the input, at any delay or"
                    + " carrier offset; check the files and their sample rates");
        }
        Track track = new Track(unit, new Resampling(y, SincInterpolator.wholeBand(TRACKING_REACH)), anchor);
        requireEnough(track.isEmpty() ? 0 : track.to() - track.from());

        Samples heard = new Resampling(y, SincInterpolator.wholeBand(EXACT_REACH))
                .read(track.position(track.from()), 1 + track.drift(), track.to() - track.from());
        Samples sent = Signals.slice(unit, anchor.inputAt() + track.from(), heard.capacity());
        Samples carrier = track.unwinding();
        Arithmetic.multiply(heard, 0, heard.capacity(), carrier, 1, 0);
        int from = edge(heard, sent, 1);
        int to = edge(heard, sent, -1);
        requireEnough(to - from);
        removeDc(heard, sent, carrier, mean, from, to);
        double delay = track.position(-anchor.inputAt());
        return average(
                x,
                Signals.scaled(Signals.slice(heard, from, to - from), level),
                (long) anchor.inputAt() + track.from() + from,
                Math.IEEEremainder(delay, x.capacity() * (1 + track.drift())),
                track);
    }

    private static Pair average(Samples x, Samples heard, long first, double delay, Track track) {
        int period = x.capacity();
        int count = heard.capacity();
        Samples input = x;
        Samples output = new Samples(period);
        Optional<Samples> noise = Optional.empty();
        double changeDb = 0;
        if (count < period) {
            input = Signals.slice(x, first, count);
            output = heard;
        } else {
            // Whole loops only, and an even number of them, so that the signal cancels in the difference.
            int loops = count / period < 2 ? 1 : count / period & ~1;
            Samples difference = new Samples(period);
            for (int loop = 0; loop < loops; loop++) {
                Arithmetic.addScaled(heard, loop * period, 1f / loops, output, 0, period);
                Arithmetic.addScaled(heard, loop * period, (loop % 2 == 0 ? 1f : -1f) / loops, difference, 0, period);
            }
            output = Signals.slice(output, -first, period);
            noise = loops > 1 ? Optional.of(difference) : noise;
            DoubleSummaryStatistics energies = IntStream.range(0, count / period)
                    .mapToDouble(loop -> new Correlator().energy(heard, loop * period, period))
                    .summaryStatistics();
            changeDb = Decibels.ofPower(energies.getMax() / energies.getMin());
            count = loops * period;
        }
        return new Pair(
                input,
                output,
                noise,
                delay,
                track.radPerSample() / (2 * Math.PI),
                1e6 * track.drift(),
                (double) count / period,
                changeDb);
    }

    /** Where the input starts or ends, going outward through the outer blocks until the error jumps. */
    private static int edge(Samples heard, Samples sent, int inward) {
        int count = heard.capacity();
        int outer = Math.min(2 * Track.BLOCK, count / 3) / EDGE_WINDOW;
        int inner = outer * EDGE_WINDOW;
        Likeness likeness = Likeness.of(heard, sent, inner, count - inner);
        double limit = EDGE_WINDOW * (4 * likeness.errorEnergy() + 0.1 * likeness.energy()) / (count - 2 * inner);
        for (int window = outer - 1; window >= 0; window--) {
            int at = inward > 0 ? window * EDGE_WINDOW : count - (window + 1) * EDGE_WINDOW;
            Samples error = Signals.slice(sent, at, EDGE_WINDOW);
            Arithmetic.rotate(error, 0, EDGE_WINDOW, (float) likeness.gainRe(), (float) likeness.gainIm());
            Arithmetic.addScaled(heard, at, -1, error, 0, EDGE_WINDOW);
            if (Signals.meanPower(error) * EDGE_WINDOW > limit) {
                return inward > 0 ? at + 2 * EDGE_WINDOW : at - EDGE_WINDOW;
            }
        }
        return inward > 0 ? 0 : count;
    }

    /**
     * The recording's mean was not all the receiver's DC: part was the signal's own, and what is left now turns with the carrier.
     * A DC that distortion and noise could have made by chance is put back whole.
     */
    private static void removeDc(Samples heard, Samples sent, Samples carrier, Samples mean, int from, int to) {
        Likeness signal = Likeness.of(heard, sent, from, to);
        Arithmetic.rotate(sent, 0, to, (float) -signal.gainRe(), (float) -signal.gainIm());
        Arithmetic.addScaled(heard, 0, 1, sent, 0, to);
        Likeness left = Likeness.of(sent, carrier, from, to);
        double dc = Math.hypot(mean.re[0] + left.gainRe(), mean.im[0] + left.gainIm());
        boolean real = dc * (to - from) > Math.sqrt(DC_OVER_CHANCE * left.errorEnergy());
        Arithmetic.rotate(
                carrier, 0, to, real ? (float) -left.gainRe() : mean.re[0], real ? (float) -left.gainIm() : mean.im[0]);
        Arithmetic.addScaled(carrier, 0, 1, heard, 0, to);
    }

    /** Subtracts it, and returns it as one sample. */
    private static Samples takeMean(Samples y) {
        int count = y.capacity();
        Samples mean = new Samples(1);
        mean.re[0] =
                (float) (IntStream.range(0, count).mapToDouble(n -> y.re[n]).sum() / count);
        mean.im[0] =
                (float) (IntStream.range(0, count).mapToDouble(n -> y.im[n]).sum() / count);
        Arithmetic.affine(y, 0, 1, 0, 0, 1, -mean.re[0], -mean.im[0], y, 0, count);
        return mean;
    }

    private static void requireVaryingEnvelope(Samples x) {
        double mean = IntStream.range(0, x.capacity())
                .mapToDouble(n -> Math.sqrt(x.power(n)))
                .average()
                .orElse(0);
        if (Signals.meanPower(x) < mean * mean * (1 + LEAST_ENVELOPE_SPREAD * LEAST_ENVELOPE_SPREAD)) {
            throw new IllegalArgumentException(
                    "the input has a constant envelope, so it shows one point of the amplifier's curve; use 'lowcrest generate'");
        }
    }

    private static void requireEnough(int samples) {
        if (samples < MIN_SAMPLES) {
            throw new NotFound("too few samples of the output are the input, " + Math.max(0, samples) + "; a fit needs "
                    + MIN_SAMPLES);
        }
    }
}
