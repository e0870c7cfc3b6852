package lowcrest.amplifier;

import java.util.List;
import java.util.function.ToIntFunction;
import lowcrest.amplifier.polynomial.Branches;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.NormalEquations;
import lowcrest.amplifier.polynomial.Pruner;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/**
 * Small polynomials that stand in for large ones in a running transmitter. Each is fitted to what the large one does to a typical
 * signal, with as few terms as keep its error in the neighbouring channels under a given level.
 */
final class ReducedModels {
    /** The error is weighted by 1 − 0.85/z: about as it is at the neighbours' near edges, and far less in the channel. */
    private static final float EMPHASIS = 0.85f;

    private static final double RIDGE = 1e-6;

    /** A sketch must save this share of the work. */
    private static final double LEAST_SAVING = 0.3;

    private ReducedModels() {}

    /**
     * The sketch, or the polynomial itself if none would pay.
     *
     * @param typical a loop of input
     * @param errorDb the weighted error over the output's power
     */
    static MemoryPolynomial of(MemoryPolynomial large, Samples typical, double errorDb) {
        List<Term> own =
                large.weights().stream().map(MemoryPolynomial.Weight::term).toList();
        int order = 1 + Math.max(Branches.USUAL_DEGREE, most(own, Term::power));
        int lead = most(own, term -> -term.delay());
        int memory = most(own, Term::delay);
        Shape shape = new Shape(order, lead, memory, 1 + Branches.USUAL_DEGREE, Math.min(3, memory), 2);
        if (shape.terms().size() > MemoryPolynomial.MAX_WEIGHTS || Math.max(lead, memory) > Term.MAX_REACH - 2) {
            return large;
        }
        Samples output = Signals.through(typical, large::amplify);
        NormalEquations equations = NormalEquations.emphasised(typical, output, shape, large.range(), EMPHASIS);
        double allowed = Signals.meanPower(output) * output.capacity() * Decibels.toPower(errorDb);
        List<Term> kept = equations.pruner(RIDGE).select(allowed);
        return (double) Pruner.cost(kept) > (1 - LEAST_SAVING) * (double) Pruner.cost(own)
                ? large
                : equations.solve(kept, RIDGE);
    }

    private static int most(List<Term> terms, ToIntFunction<Term> measure) {
        return Math.max(0, terms.stream().mapToInt(measure).max().orElse(0));
    }
}
