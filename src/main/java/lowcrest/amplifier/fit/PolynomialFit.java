package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.List;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.NormalEquations;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/** Fits memory polynomials, and scores each on samples that it has not seen: every quarter in turn, from the other three. */
final class PolynomialFit {
    static final double CLOSE_RIDGE = 1e-9;

    private static final int FOLDS = 4;
    /** The largest ridge for a model that sits in a loop, and how much of its accuracy a ridge may cost. */
    private static final double LARGEST_RIDGE = 1e-3;

    private static final double STEADY_COST_DB = 1.6;
    private static final double RIDGE_TOLERANCE = 1.05;

    private final List<NormalEquations> heldOut;
    private final Shape all;
    private final NormalEquations whole;

    /** For any of the shapes. */
    PolynomialFit(Samples x, Samples y, List<Shape> shapes, double peak) {
        all = shapes.stream().reduce(Shape::with).orElseThrow();
        heldOut = NormalEquations.ofParts(x, y, all, peak, FOLDS);
        whole = NormalEquations.sum(heldOut, all);
    }

    /** The sizes that a fit chooses from. */
    static List<Shape> candidates(boolean withCrossTerms) {
        int[][] spans = {{0, 0}, {0, 1}, {1, 3}, {2, 6}, {3, 10}, {4, 15}, {4, 19}, {4, 23}, {4, 27}};
        int[][] crosses = withCrossTerms
                ? new int[][] {{3, 1, 1}, {4, 3, 1}, {4, 3, 2}, {3, 5, 3}, {4, 3, 3}, {5, 4, 2}}
                : new int[][] {{0, 0, 0}};
        List<Shape> shapes = new ArrayList<>();
        for (int order : new int[] {3, 4, 5, 7}) {
            for (int[] span : spans) {
                for (int[] cross : crosses) {
                    if (cross[1] <= span[1]) {
                        shapes.add(new Shape(order, span[0], span[1], cross[0], cross[1], cross[2]));
                    }
                }
            }
        }
        return shapes;
    }

    double heldOutNmseDb(Shape shape, double ridge) {
        List<Term> terms = shape.terms();
        double error = heldOut.stream()
                .mapToDouble(part -> part.errorEnergy(allBut(part).solve(terms, ridge)))
                .sum();
        return Decibels.ofPower(error / whole.energy());
    }

    MemoryPolynomial solve(Shape shape, double ridge) {
        return whole.solve(shape.terms(), ridge);
    }

    /**
     * The closest fit has any gain at frequencies that the stimulus left empty, which is just where a predistorter puts
     * energy. The largest ridge that costs little tames it.
     */
    double steadyRidge(Shape shape) {
        double limitDb = heldOutNmseDb(shape, CLOSE_RIDGE) + STEADY_COST_DB;
        double low = CLOSE_RIDGE;
        double high = LARGEST_RIDGE;
        if (heldOutNmseDb(shape, high) <= limitDb) {
            return high;
        }
        while (high > RIDGE_TOLERANCE * low) {
            double middle = Math.sqrt(low * high);
            if (heldOutNmseDb(shape, middle) <= limitDb) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Summed when it is needed, since the largest shapes take 16 MB each. */
    private NormalEquations allBut(NormalEquations part) {
        return NormalEquations.sum(
                heldOut.stream().filter(other -> !other.equals(part)).toList(), all);
    }
}
