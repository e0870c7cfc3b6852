package lowcrest.amplifier.fit;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.SincInterpolator;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;

/** Lines up a recording of an amplifier's output with its input, which may have been sent once or as a loop. */
public final class Aligner {
    public static final int MIN_SAMPLES = 1000;

    /** Unrelated pieces reach about 0.02; an output with noise twice as strong as itself has 0.33. */
    private static final double LEAST_COHERENCE = 0.2;

    private static final double LEAST_ENVELOPE_SPREAD = 0.02;
    private static final double SAME_RATE = 1e-4;

    /** What is cut from a recording's ends and about its gaps does not count against its loops. */
    private static final double NEARLY_A_LOOP = 0.1;

    private static final int TRACKING_REACH = 12;
    private static final int EXACT_REACH = 48;

    /** A model takes up part of a wrong correction, and less in each round. The more marks there are, the less it takes up. */
    private static final int ROUNDS = 6;

    private static final int MARKS_FOR_ONE_ROUND = 256;

    /** The output does not hold the input, or too little of it. */
    public static final class NotFound extends BadInput {
        private static final long serialVersionUID = 1;

        NotFound(String message) {
            super(message);
        }
    }

    /** The output is the input's conjugate. */
    public static final class Mirrored extends BadInput {
        private static final long serialVersionUID = 1;

        Mirrored() {
            super("I and Q are swapped in one recording, or its spectrum is inverted:"
                    + " the output is the input's mirror image; add or drop `swap-output`");
        }
    }

    private Aligner() {}

    /** Refuses samples that no model can come from, by the name that the user knows them by. */
    public static void check(Samples x, String name) {
        if (x.capacity() < MIN_SAMPLES) {
            throw new BadInput(name + " has too few samples, " + x.capacity() + "; record at least " + MIN_SAMPLES);
        }
        for (int n = 0; n < x.capacity(); n++) {
            if (!Float.isFinite(x.power(n))) {
                throw new BadInput(name + " has a NaN, an infinity or an absurd value at sample " + n
                        + "; check its format, or cut that part out");
            }
        }
        if (IntStream.range(1, x.capacity()).allMatch(n -> x.re[n] == x.re[0] && x.im[n] == x.im[0])) {
            throw new BadInput(name + " is silent: all its samples are the same");
        }
    }

    /** Returns both at the lower of their rates; {@code ratio} is the output's sample rate over the input's. */
    public static Pair align(Samples input, Samples output, double ratio) {

        if (!(ratio >= 1.0 / 64 && ratio <= 64)) {
            throw new BadInput("the two sample rates are over 64 times apart; check them");
        }
        // A whole number of samples keeps a loop whole; the rest is left as clock drift.
        int period = input.capacity();
        int length = ratio < 1 - SAME_RATE ? (int) Math.round(period * ratio) : period;
        double step = period * ratio / length;
        requireEnough(length);
        Samples x = Signals.resampled(input, length);
        if (Math.abs(step - 1) < SAME_RATE) {
            return alignAtOneRate(x, output, 1);
        }
        Samples y = new Resampling(output, new SincInterpolator(step)).read(0, step, (int) (output.capacity() / step));
        return alignAtOneRate(x, y, step);
    }

    /** Aligns two recordings that have one nominal sample rate. */
    public static Pair align(Samples x, Samples y) {
        return alignAtOneRate(x, y, 1);
    }

    /** @param ownSamples how many of the output's own samples went into one of y's */
    private static Pair alignAtOneRate(Samples x, Samples y, double ownSamples) {
        requireEnough(Math.min(x.capacity(), y.capacity()));
        requireVaryingEnvelope(x);
        Resampling quick = new Resampling(y, SincInterpolator.wholeBand(TRACKING_REACH));
        List<List<Mark>> runs = track(x, y, quick);
        int marks = runs.stream().mapToInt(List::size).sum();
        double leastSlip = 0.5 / ownSamples;
        Alignment alignment = Alignment.of(runs, leastSlip);
        for (int round = 0; round < (marks < MARKS_FOR_ONE_ROUND ? ROUNDS : 1); round++) {
            requireModel(alignment);
            Expectation expected = alignment.expectation(x, quick, Expectation.ANY);
            RecorderFaults faults = alignment.faults();
            runs = runs.stream()
                    .map(run -> run.stream()
                            .map(mark -> mark.again(quick, faults, expected))
                            .toList())
                    .toList();
            alignment = Alignment.of(runs, leastSlip);
        }
        requireModel(alignment);
        Resampling exact = new Resampling(y, SincInterpolator.wholeBand(EXACT_REACH));
        alignment = alignment.centred(x, exact).centred(x, exact);
        alignment = alignment.withExactEnds(
                exact,
                alignment.expectation(x, exact, Expectation.ANY),
                runs.get(0).get(0).count());
        requireModel(alignment);
        return pair(x, exact, alignment, gaps(alignment.pieces(), x.capacity(), ownSamples));
    }

    private static List<List<Mark>> track(Samples x, Samples y, Resampling recording) {
        double meanRe =
                IntStream.range(0, y.capacity()).mapToDouble(n -> y.re[n]).sum() / y.capacity();
        double meanIm =
                IntStream.range(0, y.capacity()).mapToDouble(n -> y.im[n]).sum() / y.capacity();
        Anchor anchor = Anchor.find(x, y, 0, y.capacity(), new RecorderFaults(0, 0, meanRe, meanIm));
        if (anchor.mirroredCoherence() > Math.max(LEAST_COHERENCE, 2 * anchor.coherence())) {
            throw new Mirrored();
        } else if (anchor.coherence() < LEAST_COHERENCE) {
            throw new NotFound("the recordings are unrelated: no part of the output is the input, at any delay or"
                    + " carrier offset; check the files and their sample rates");
        }
        return new Track(x, y, recording, new RecorderFaults(0, anchor.radPerSample(), meanRe, meanIm), anchor).runs;
    }

    /** The mean of the loops if the pieces cover the whole input, and otherwise the longest piece. */
    private static Pair pair(Samples x, Resampling recording, Alignment alignment, List<Pair.Gap> gaps) {
        int period = x.capacity();
        RecorderFaults faults = alignment.faults();
        double delay = Math.IEEEremainder(alignment.pieces().get(0).delay(), period * (1 + faults.drift()));
        double cyclesPerSample = faults.radPerSample() / (2 * Math.PI);
        double clockPpm = 1e6 * faults.drift();
        if (alignment.coversLoop(period)) {
            LoopAverage average = new LoopAverage(period);
            alignment.pieces().forEach(piece -> average.add(piece, recording));
            Optional<Samples> noise = average.noise();
            double loops = Math.floor(average.loops() + NEARLY_A_LOOP);
            return new Pair(
                    x, average.finish(), noise, delay, cyclesPerSample, clockPpm, loops, average.changeDb(), gaps);
        }
        Piece piece = alignment.longest();
        int count = Math.min(period, piece.length());
        if (count < MIN_SAMPLES && !gaps.isEmpty()) {
            throw new NotFound("the output has a gap near sample " + gaps.get(0).nearSample() + ", and only " + count
                    + " samples in one piece; a fit needs " + MIN_SAMPLES);
        }
        requireEnough(count);
        Samples sent = Signals.slice(x, piece.from(), count);
        Samples heard = piece.read(recording, piece.from(), count);
        return new Pair(
                sent, heard, Optional.empty(), delay, cyclesPerSample, clockPpm, (double) count / period, 0, gaps);
    }

    private static List<Pair.Gap> gaps(List<Piece> pieces, int period, double ownSamples) {
        return IntStream.range(1, pieces.size())
                .mapToObj(n -> {
                    Piece before = pieces.get(n - 1);
                    Piece after = pieces.get(n);
                    double position = (before.position(before.to()) + after.position(after.from())) / 2;
                    double lost = Math.IEEEremainder(after.inputAt(position) - before.inputAt(position), period);
                    return new Pair.Gap(Math.round(position * ownSamples), Math.round(lost * ownSamples));
                })
                .filter(gap -> gap.lostSamples() != 0)
                .toList();
    }

    private static void requireModel(Alignment alignment) {
        int longest = alignment.pieces().isEmpty() ? 0 : alignment.longest().length();
        if (longest < MIN_SAMPLES / 4) {
            requireEnough(longest);
        }
    }

    private static void requireVaryingEnvelope(Samples x) {
        double mean = IntStream.range(0, x.capacity())
                .mapToDouble(n -> Math.sqrt(x.power(n)))
                .average()
                .orElse(0);
        if (Signals.meanPower(x) < mean * mean * (1 + LEAST_ENVELOPE_SPREAD * LEAST_ENVELOPE_SPREAD)) {
            throw new BadInput(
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
