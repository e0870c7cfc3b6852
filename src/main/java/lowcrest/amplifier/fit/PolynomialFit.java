package lowcrest.amplifier.fit;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.NormalEquations;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bisection;

/** Fits memory polynomials, and scores each on samples that it has not seen: every quarter in turn, from the other three. */
final class PolynomialFit {
    static final double CLOSE_RIDGE = 1e-9;

    private static final int FOLDS = 4;
    /** The largest ridge for a model that sits in a loop, and how much of its accuracy a ridge may cost. */
    private static final double LARGEST_RIDGE = 1e-3;

    private static final double STEADY_COST_DB = 1.6;
    private static final double RIDGE_TOLERANCE = 1.05;

    private final List<NormalEquations> heldOut;

    private final NormalEquations whole;

    /** For any of the shapes. */
    PolynomialFit(Samples x, Samples y, List<Shape> shapes, double peak) {
        Shape all = shapes.stream().reduce(Shape::with).orElseThrow();
        heldOut = NormalEquations.ofParts(x, y, all, peak, FOLDS);
        whole = NormalEquations.sum(heldOut);
    }

    double heldOutNmseDb(Shape shape, double ridge) {
        List<Term> terms = shape.terms();
        // The other parts are summed afresh each time, since the largest shapes take 16 MB each.
        ToDoubleFunction<NormalEquations> errorOf = part -> {
            List<NormalEquations> others =
                    heldOut.stream().filter(other -> !other.equals(part)).toList();
            return part.errorEnergy(NormalEquations.sum(others).solve(terms, ridge));
        };
        double error = heldOut.stream().mapToDouble(errorOf).sum();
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
        if (heldOutNmseDb(shape, LARGEST_RIDGE) <= limitDb) {
            return LARGEST_RIDGE;
        }
        // The error falls as the ridge does, so the search is over −ln(ridge).
        DoubleUnaryOperator errorDb = at -> heldOutNmseDb(shape, Math.exp(-at));
        double tolerance = Math.log(RIDGE_TOLERANCE);
        return Math.exp(
                -Bisection.crossing(errorDb, limitDb, -Math.log(LARGEST_RIDGE), -Math.log(CLOSE_RIDGE), tolerance));
    }
}
