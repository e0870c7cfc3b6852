package lowcrest.amplifier.polynomial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Picks the terms of a least-squares problem that do the most for their cost, by forward selection (Chen, Billings and Luo, 1989).
 * A choice is one linear tap or one whole branch. Taking it eliminates its columns from the bordered normal equations, whose corner
 * is then the error that is left.
 */
public final class Pruner {
    /** In multiplications, against a tap. */
    private static final int BRANCH_COST = 3;

    private final List<Term> terms;
    private final double[][] re;
    private final double[][] im;
    private final int last;

    /** Takes over the bordered matrix. */
    Pruner(List<Term> terms, double[][] re, double[][] im, double ridge) {
        this.terms = terms;
        this.re = re;
        this.im = im;
        last = terms.size();
        for (int i = 0; i < last; i++) {
            re[i][i] *= terms.get(i).equals(Term.PLAIN) ? 1 : 1 + ridge;
        }
    }

    /** What {@link Branches} spends on these terms, in taps. */
    public static long cost(List<Term> terms) {
        List<Term> branches = terms.stream()
                .filter(term -> term.power() > 0)
                .map(Term::branch)
                .distinct()
                .toList();
        return BRANCH_COST * (long) branches.size()
                + terms.stream()
                        .filter(term -> branches.stream().noneMatch(branch -> branch.delay() == term.delay()))
                        .count();
    }

    /** Takes terms until so little error is left, or until there are no more. */
    public List<Term> select(double errorEnergy) {
        List<List<Integer>> choices = new ArrayList<>();
        for (Term branch : terms.stream().map(Term::branch).distinct().toList()) {
            Term tap = new Term(branch.delay(), 0, 0);
            choices.add(indices(term -> term.equals(tap) || term.branch().equals(branch)));
            if (branch.equals(tap)) {
                choices.add(indices(tap::equals));
            }
        }
        List<Term> taken = new ArrayList<>();
        for (List<Integer> next = indices(Term.PLAIN::equals); ; ) {
            List<Integer> chosen = List.copyOf(next);
            chosen.forEach(i -> {
                eliminate(re, im, i);
                taken.add(terms.get(i));
            });
            choices.forEach(choice -> choice.removeAll(chosen));
            choices.removeIf(List::isEmpty);
            if (choices.isEmpty() || re[last][last] <= errorEnergy) {
                return taken;
            }
            next = Collections.max(choices, Comparator.comparingDouble(this::worth));
        }
    }

    private List<Integer> indices(Predicate<Term> wanted) {
        return IntStream.range(0, last)
                .filter(i -> wanted.test(terms.get(i)))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** The error that a choice would remove, for each tap's worth of work. */
    private double worth(List<Integer> choice) {
        int count = choice.size();
        int[] at = IntStream.rangeClosed(0, count)
                .map(n -> n < count ? choice.get(n) : last)
                .toArray();
        double[][] smallRe = part(re, at);
        double[][] smallIm = part(im, at);
        for (int pivot = 0; pivot < count; pivot++) {
            eliminate(smallRe, smallIm, pivot);
        }
        return (re[last][last] - smallRe[count][count])
                / (count == 1 && terms.get(at[0]).power() == 0 ? 1 : BRANCH_COST);
    }

    private static double[][] part(double[][] matrix, int[] at) {
        return IntStream.of(at)
                .mapToObj(i -> IntStream.of(at).mapToDouble(j -> matrix[i][j]).toArray())
                .toArray(double[][]::new);
    }

    /** G ← G − G[·, p]·G[p, ·] / G[p, p]. */
    private static void eliminate(double[][] re, double[][] im, int pivot) {
        double[] rowRe = re[pivot].clone();
        double[] rowIm = im[pivot].clone();
        for (int i = 0; i < re.length && rowRe[pivot] > 0; i++) {
            double c = rowRe[i] / rowRe[pivot];
            double s = -rowIm[i] / rowRe[pivot];
            for (int j = 0; j < re.length; j++) {
                re[i][j] -= c * rowRe[j] - s * rowIm[j];
                im[i][j] -= c * rowIm[j] + s * rowRe[j];
            }
        }
    }
}
