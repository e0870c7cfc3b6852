package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import lowcrest.amplifier.fit.Lines.Kind;
import lowcrest.amplifier.fit.Lines.Point;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.dsp.Samples;

/**
 * The simplest account of a recording's marks. Drift, carrier offset, wander and DC are each zero unless they foretell held-out
 * blocks better. Each mark is weighted by the error that it would leave in the samples.
 *
 * @param pieces in the recording's order, each from its first block to its last
 * @param usualError the power of the error in a typical block
 */
record Alignment(RecorderFaults faults, List<Piece> pieces, double usualError) {
    /** One mark alone may be a block with a slip inside. */
    private static final int LEAST_MARKS = 2;

    /** @param leastSlip a smaller step in the delay is no slip */
    static Alignment of(List<List<Mark>> runs, double leastSlip) {
        double usualError = Slips.median(runs.stream().flatMap(List::stream).mapToDouble(Mark::errorPower));
        List<List<Mark>> steady = parted(runs, g -> Slips.inDelay(delays(runs.get(g), usualError), leastSlip));
        Lines rough = delayLines(steady, usualError);
        List<List<Mark>> groups = parted(steady, g -> Slips.inPhase(phases(steady.get(g), rough, g, usualError)));
        Lines delays = delayLines(groups, usualError);

        List<List<Point>> phases = IntStream.range(0, groups.size())
                .mapToObj(g -> phases(groups.get(g), delays, g, usualError))
                .toList();
        Lines carrier = Lines.chosen(phases, Kind.LEVELS, Kind.LEVELS_AND_SLOPE);

        List<Mark> marks = groups.stream().flatMap(List::stream).toList();
        List<Point> dcRe = points(marks, mark -> new Point(0, mark.dcRe(), trust(mark, usualError)));
        List<Point> dcIm = points(marks, mark -> new Point(0, mark.dcIm(), trust(mark, usualError)));
        Lines dc = Lines.chosen(List.of(dcRe, dcIm), Kind.NOTHING, Kind.LEVELS);
        RecorderFaults faults = new RecorderFaults(delays.slope, carrier.slope, dc.at(0, 0), dc.at(1, 0));
        List<Piece> pieces = new ArrayList<>();
        for (List<Mark> group : groups) {
            int g = pieces.size();
            Mark last = group.get(group.size() - 1);
            Wander wander = new Wander(phases.get(g).stream()
                    .map(phase -> new Point(phase.x(), phase.y() - carrier.at(g, phase.x()), phase.weight()))
                    .toList());
            int from = group.get(0).first();
            pieces.add(new Piece(from, last.first() + last.count(), delays.at(g, 0), carrier.at(g, 0), wander, faults));
        }
        return new Alignment(faults, pieces, usualError);
    }

    Piece longest() {
        return pieces.stream().max(Comparator.comparingInt(Piece::length)).orElseThrow();
    }

    /** Whether the pieces hold every sample of the loop between them. */
    boolean coversLoop(int period) {
        BitSet covered = new BitSet(period);
        for (Piece piece : pieces) {
            int from = Math.floorMod(piece.from(), period);
            int to = from + Math.min(period, piece.length());
            covered.set(from, Math.min(period, to));
            covered.set(0, Math.max(0, to - period));
        }
        return covered.cardinality() == period;
    }

    /** Returns the output expected of a model that is fitted on the middle of the longest piece. */
    Expectation expectation(Samples input, Resampling recording, List<Shape> shapes) {
        Piece middle = middle();
        return Expectation.fitted(input, middle.from(), middle.read(recording, middle.from(), middle.length()), shapes);
    }

    /**
     * With the delay at which a curve without memory fits best. A model with memory takes up any delay, so the marks leave it open;
     * yet a model must meet the same one in every recording of its amplifier.
     */
    Alignment centred(Samples input, Resampling recording) {
        Piece middle = middle();
        double n = middle.from() + middle.length() / 2.0;
        double offset = middle.position(n) - n;
        Expectation curve = expectation(input, recording, Expectation.WITHOUT_MEMORY);
        Mark whole = Mark.measure(recording, faults, curve, middle.from(), middle.length(), offset, 0);
        UnaryOperator<Piece> moved = piece -> piece.later(whole.offset() - offset, whole.radPerOffset());
        return new Alignment(faults, pieces.stream().map(moved).toList(), usualError);
    }

    /** Each piece as far as the recording is the expected output. What two pieces both claim is given to neither. */
    Alignment withExactEnds(Resampling recording, Expectation expected, int block) {
        List<Piece> exact = new ArrayList<>();
        for (Piece rough : pieces) {
            Piece piece = rough.withExactEnds(recording, expected, block, usualError);
            Piece before = exact.isEmpty() ? null : exact.get(exact.size() - 1);
            if (before != null && before.position(before.to()) > piece.position(piece.from())) {
                exact.set(exact.size() - 1, before.spanning(before.from(), (int)
                        before.inputAt(piece.position(piece.from()))));
                piece = piece.spanning((int) piece.inputAt(before.position(before.to())), piece.to());
            }
            exact.add(piece);
        }
        exact.removeIf(piece -> piece.length() <= 0);
        return new Alignment(faults, exact, usualError);
    }

    private Piece middle() {
        Piece piece = longest();
        int spare = Math.max(0, piece.length() - Expectation.MAX_SAMPLES) / 2;
        return piece.spanning(piece.from() + spare, piece.to() - spare);
    }

    private static List<List<Mark>> parted(List<List<Mark>> groups, IntFunction<List<Integer>> bounds) {
        return IntStream.range(0, groups.size())
                .boxed()
                .flatMap(g -> Slips.split(groups.get(g), bounds.apply(g)).stream())
                .filter(group -> group.size() >= LEAST_MARKS)
                .toList();
    }

    private static Lines delayLines(List<List<Mark>> groups, double usualError) {
        List<List<Point>> delays =
                groups.stream().map(group -> delays(group, usualError)).toList();
        return Lines.chosen(delays, Kind.LEVELS, Kind.LEVELS_AND_SLOPE);
    }

    private static List<Point> delays(List<Mark> marks, double usualError) {
        return points(
                marks, mark -> new Point(mark.middle(), mark.offset(), mark.timingEnergy() * trust(mark, usualError)));
    }

    /** Returns the blocks' carrier phases, each taken at the delay that its group's line gives. */
    private static List<Point> phases(List<Mark> marks, Lines delays, int group, double usualError) {
        return points(marks, mark -> {
            double phaseRad = mark.phaseAtRad(delays.at(group, mark.middle()));
            return new Point(mark.middle(), phaseRad, mark.energy() * trust(mark, usualError));
        });
    }

    /** A block with more error than usual may hold a slip or an end, and counts for less. */
    private static double trust(Mark mark, double usualError) {
        return 1 / Math.max(usualError, mark.errorPower());
    }

    private static List<Point> points(List<Mark> marks, Function<Mark, Point> point) {
        return marks.stream().map(point).toList();
    }
}
