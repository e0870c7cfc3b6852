package lowcrest.amplifier.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The least-squares problem y ≈ Φw for a memory polynomial, as G = ΦᴴΦ, b = Φᴴy and yᴴy in doubles. These suffice to fit any
 * subset of the terms, and to score weights that were fitted on other samples.
 */
public final class NormalEquations {
    /** One term over a run of the samples. It is widened once, which would otherwise take most of the time. */
    private static final class Column {
        final double[] re;
        final double[] im;

        /** Filters the term by 1 − emphasis/z, unless the emphasis is 0. */
        Column(Samples term, float emphasis) {
            Samples x = emphasis == 0 ? term : Signals.scaled(term, 1);
            if (emphasis != 0) {
                Arithmetic.addScaled(term, 0, -emphasis, x, 1, x.capacity() - 1);
            }
            re = IntStream.range(0, x.capacity()).mapToDouble(n -> x.re[n]).toArray();
            im = IntStream.range(0, x.capacity()).mapToDouble(n -> x.im[n]).toArray();
        }
    }

    private static final int MARGIN = Term.MAX_REACH + 1;

    /** The columns of one run hold about so many values between them, of 16 bytes each. */
    private static final int RUN_VALUES = 1 << 18;

    private static final int LEAST_RUN_ROWS = 1024;

    private final Map<Term, Integer> indices = new HashMap<>();
    private final List<Term> allTerms;
    private final double range;
    private final int size;
    /** Bordered: the last row and column are y's. */
    private final double[][] re;

    private final double[][] im;

    private NormalEquations(List<Term> terms, double range) {
        allTerms = terms;
        this.range = range;
        size = terms.size();
        terms.forEach(term -> indices.put(term, indices.size()));
        re = new double[size + 1][size + 1];
        im = new double[size + 1][size + 1];
    }

    /** One for each of so many equal parts of the samples, less {@link Term#MAX_REACH} and one at each end. */
    public static List<NormalEquations> ofParts(Samples x, Samples y, Shape shape, double range, int parts) {
        return ofParts(x, y, shape.terms(), range, parts, 0, /* borderOnly= */ false);
    }

    /** With the error weighted by the filter 1 − emphasis/z. */
    public static NormalEquations emphasised(Samples x, Samples y, Shape shape, double range, float emphasis) {
        return sum(ofParts(x, y, shape.terms(), range, 2, emphasis, /* borderOnly= */ false));
    }

    private static List<NormalEquations> ofParts(
            Samples x, Samples y, List<Term> terms, double range, int parts, float emphasis, boolean borderOnly) {
        Samples held = Signals.scaled(x, 1);
        Arithmetic.limit(held, held.capacity(), (float) range);
        int[] delays = IntStream.concat(terms.stream().mapToInt(Term::delay), IntStream.of(0))
                .toArray();
        long distinct =
                terms.stream().map(NormalEquations::undelayed).distinct().count();
        int runRows = (int) Math.max(LEAST_RUN_ROWS, RUN_VALUES / distinct);
        long rows = x.capacity() - 2L * MARGIN;
        return IntStream.range(0, parts)
                .parallel()
                .mapToObj(part -> {
                    NormalEquations sums = new NormalEquations(terms, range);
                    int end = (int) (rows * (part + 1) / parts);
                    for (int first = (int) (rows * part / parts); first < end; first += runRows) {
                        int count = Math.min(runRows, end - first) + 2 * MARGIN;
                        List<Column> columns = sums.columns(
                                Signals.slice(held, first, count), Signals.slice(y, first, count), emphasis);
                        sums.addRows(columns, delays, borderOnly ? terms.size() : 0, MARGIN, count - MARGIN);
                    }
                    return sums;
                })
                .toList();
    }

    /** One for each term, and then y's. Terms that differ only in their delay share theirs. */
    private List<Column> columns(Samples x, Samples y, float emphasis) {
        Map<Term, Column> made = new HashMap<>();
        List<Column> columns = new ArrayList<>();
        allTerms.forEach(term ->
                columns.add(made.computeIfAbsent(undelayed(term), key -> new Column(column(x, key, range), emphasis))));
        columns.add(new Column(y, emphasis));
        return columns;
    }

    private static Term undelayed(Term term) {
        return new Term(0, term.lag(), term.power());
    }

    public static NormalEquations of(Samples x, Samples y, Shape shape, double range) {
        return sum(ofParts(x, y, shape, range, 2));
    }

    /** Returns the equations for the x that these were made {@link #of}, and another y. Only the border has to be summed again. */
    public NormalEquations withOutput(Samples x, Samples y) {
        NormalEquations next = sum(ofParts(x, y, allTerms, range, 2, 0, /* borderOnly= */ true));
        for (int i = 0; i < size; i++) {
            System.arraycopy(re[i], 0, next.re[i], 0, size);
            System.arraycopy(im[i], 0, next.im[i], 0, size);
        }
        return next;
    }

    /** Those of all the parts' samples together. */
    public static NormalEquations sum(List<NormalEquations> parts) {
        NormalEquations sum = new NormalEquations(parts.get(0).allTerms, parts.get(0).range);
        for (NormalEquations part : parts) {
            for (int i = 0; i <= sum.size; i++) {
                for (int j = 0; j <= sum.size; j++) {
                    sum.re[i][j] += part.re[i][j];
                    sum.im[i][j] += part.im[i][j];
                }
            }
        }
        return sum;
    }

    /**
     * Takes out the best single gain, and fits the rest by Cholesky's method with the columns scaled to unit norm. So the ridge
     * pulls toward a flat, linear response wherever the samples say nothing.
     */
    public MemoryPolynomial solve(List<Term> terms, double ridge) {
        int count = terms.size();
        int[] at = terms.stream().mapToInt(this::index).toArray();
        int plain = index(Term.PLAIN);
        double gainRe = re[plain][size] / re[plain][plain];
        double gainIm = im[plain][size] / re[plain][plain];
        double[] scales = IntStream.of(at)
                .mapToDouble(i -> 1 / Math.sqrt(re[i][i] + Double.MIN_NORMAL))
                .toArray();
        ZMatrixRMaj gram = new ZMatrixRMaj(count, count);
        ZMatrixRMaj right = new ZMatrixRMaj(count, 1);
        for (int i = 0; i < count; i++) {
            double[] rowRe = re[at[i]];
            double[] rowIm = im[at[i]];
            for (int j = 0; j < count; j++) {
                double scale = scales[i] * scales[j];
                gram.set(i, j, rowRe[at[j]] * scale + (i == j ? ridge : 0), i == j ? 0 : rowIm[at[j]] * scale);
            }
            double restRe = rowRe[size] - rowRe[plain] * gainRe + rowIm[plain] * gainIm;
            double restIm = rowIm[size] - rowRe[plain] * gainIm - rowIm[plain] * gainRe;
            right.set(i, 0, scales[i] * restRe, scales[i] * restIm);
        }
        LinearSolverDense<ZMatrixRMaj> solver = LinearSolverFactory_ZDRM.chol(count);
        if (!solver.setA(gram)) {
            throw new BadInput("the samples do not determine this polynomial; choose a smaller one");
        }
        ZMatrixRMaj w = new ZMatrixRMaj(count, 1);
        solver.solve(right, w);
        IntFunction<MemoryPolynomial.Weight> weight = i -> new MemoryPolynomial.Weight(
                terms.get(i),
                w.getReal(i, 0) * scales[i] + (at[i] == plain ? gainRe : 0),
                w.getImag(i, 0) * scales[i] + (at[i] == plain ? gainIm : 0));
        return new MemoryPolynomial(IntStream.range(0, count).mapToObj(weight).toList(), range);
    }

    /** |y − Φw|² = yᴴy − 2·Re(wᴴb) + wᴴGw. */
    public double errorEnergy(MemoryPolynomial polynomial) {
        List<MemoryPolynomial.Weight> weights = polynomial.weights();
        int[] at = weights.stream().mapToInt(weight -> index(weight.term())).toArray();
        double error = energy();
        for (int i = 0; i < at.length; i++) {
            double sumRe = -2 * re[at[i]][size];
            double sumIm = -2 * im[at[i]][size];
            for (int j = 0; j < at.length; j++) {
                MemoryPolynomial.Weight w = weights.get(j);
                sumRe += re[at[i]][at[j]] * w.re() - im[at[i]][at[j]] * w.im();
                sumIm += re[at[i]][at[j]] * w.im() + im[at[i]][at[j]] * w.re();
            }
            error += weights.get(i).re() * sumRe + weights.get(i).im() * sumIm;
        }
        return Math.max(1e-14 * energy(), error);
    }

    /** Returns a pruner that chooses among all of the terms. */
    public Pruner pruner(double ridge) {
        return new Pruner(allTerms, copy(re), copy(im), ridge);
    }

    private static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    /** yᴴy. */
    public double energy() {
        return re[size][size];
    }

    private int index(Term term) {
        return Objects.requireNonNull(indices.get(term));
    }

    /** Delaying both columns by a sample only moves one product in and one out, so few sums need the whole run. */
    private void addRows(List<Column> columns, int[] delays, int firstColumn, int from, int to) {
        // The sums of this run alone, by their distance from the diagonal, so that each starts from the one above and
        // to its left.
        double[] runRe = new double[size + 1];
        double[] runIm = new double[size + 1];
        for (int i = 0; i <= size; i++) {
            Column a = columns.get(i);
            for (int j = Math.max(i, firstColumn); j <= size; j++) {
                Column b = columns.get(j);
                int k = j - i;
                if (i > 0 && columns.get(i - 1).equals(a) && columns.get(j - 1).equals(b)) {
                    add(runRe, runIm, k, a, from - delays[i], b, from - delays[j], 1, 1);
                    add(runRe, runIm, k, a, to - delays[i], b, to - delays[j], 1, -1);
                } else {
                    runRe[k] = 0;
                    runIm[k] = 0;
                    add(runRe, runIm, k, a, from - delays[i], b, from - delays[j], to - from, 1);
                }
                re[i][j] += runRe[k];
                im[i][j] += runIm[k];
                re[j][i] = re[i][j];
                im[j][i] = -im[i][j];
            }
        }
    }

    /** Adds ±Σ a*·b to one entry. It keeps four separate sums, so that the processor can overlap them. */
    private static void add(
            double[] re, double[] im, int at, Column a, int aFrom, Column b, int bFrom, int count, int sign) {
        double ii = 0;
        double qq = 0;
        double iq = 0;
        double qi = 0;
        for (int n = 0; n < count; n++) {
            ii += a.re[aFrom + n] * b.re[bFrom + n];
            qq += a.im[aFrom + n] * b.im[bFrom + n];
            iq += a.re[aFrom + n] * b.im[bFrom + n];
            qi += a.im[aFrom + n] * b.re[bFrom + n];
        }
        re[at] += sign * (ii + qq);
        im[at] += sign * (iq - qi);
    }

    private static Samples column(Samples x, Term term, double range) {
        Samples column = new Samples(x.capacity());
        for (int n = Math.max(0, term.lag()); n < x.capacity() + Math.min(0, term.lag()); n++) {
            double amplitude = Math.sqrt(x.power(n - term.lag())) / range;
            double factor = 1;
            for (int k = 0; k < term.power(); k++) {
                factor *= amplitude;
            }
            column.re[n] = (float) (x.re[n] * factor);
            column.im[n] = (float) (x.im[n] * factor);
        }
        return column;
    }
}
