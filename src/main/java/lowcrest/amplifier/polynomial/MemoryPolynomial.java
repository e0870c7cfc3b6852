package lowcrest.amplifier.polynomial;

import java.util.List;
import java.util.function.UnaryOperator;
import lowcrest.amplifier.Response;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * y[n] = Σ w·x[n − m]·r[n − m − l]^k, the generalised memory polynomial of Morgan et al., IEEE Trans. Signal Process. 54(10),
 * 2006. A polynomial diverges past the amplitudes that it was fitted on, so x is first held to that range.
 */
public final class MemoryPolynomial implements Response {
    /** One term and its complex weight. */
    public record Weight(Term term, double re, double im) {}

    /** The most that a fit makes, and so that a file may hold. */
    public static final int MAX_WEIGHTS = 1000;

    private static final int RUN = 1024;
    private static final int REACH = Term.MAX_REACH + 1;

    /** A run of the input with what lies on both sides of it. */
    private static final class Line {
        static final ThreadLocal<Line> OWN = ThreadLocal.withInitial(Line::new);

        final Samples x = new Samples(RUN + 2 * REACH);
        final float[] amplitudes = new float[RUN + 2 * REACH];
    }

    private final List<Weight> weights;
    private final double range;
    private final Branches branches;

    public MemoryPolynomial(List<Weight> weights, double range) {
        this.weights = List.copyOf(weights);
        this.range = range;
        branches = new Branches(weights);
    }

    public List<Weight> weights() {
        return weights;
    }

    /** The largest amplitude of input. */
    public double range() {
        return range;
    }

    /** The same, times a complex gain. */
    public MemoryPolynomial times(double re, double im) {
        UnaryOperator<Weight> turned = w -> new Weight(w.term, w.re * re - w.im * im, w.re * im + w.im * re);
        return new MemoryPolynomial(weights.stream().map(turned).toList(), range);
    }

    @Override
    public String kind() {
        return weights.stream().anyMatch(weight -> weight.term.lag() != 0) ? "gmp" : "mp";
    }

    @Override
    public void amplify(Samples x, int count) {
        Arithmetic.limit(x, count, (float) range);
        Line line = Line.OWN.get();
        line.x.clear(RUN, REACH);
        for (int done = 0; done < count; done += RUN) {
            int ahead = Math.min(RUN + REACH, count - done);
            line.x.copyTo(RUN, line.x, 0, REACH);
            x.copyTo(done, line.x, REACH, ahead);
            line.x.clear(REACH + ahead, RUN + REACH - ahead);
            Branches.amplitudes(line.x, (float) (1 / range), line.amplitudes);
            branches.sum(line.x, line.amplitudes, REACH, x, done, Math.min(RUN, count - done));
        }
    }
}
