package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.fault.BadInput;

/**
 * The models that a fit may choose from.
 *
 * @param shapes the polynomials
 */
public record ModelChoice(boolean rapp, boolean saleh, List<Shape> shapes) {
    static final int USUAL_MOST_WEIGHTS = 200;

    public static final ModelChoice RAPP = new ModelChoice(true, false, List.of());
    public static final ModelChoice SALEH = new ModelChoice(false, true, List.of());
    public static final ModelChoice MP = new ModelChoice(false, false, usual(/* withCrossTerms= */ false));
    public static final ModelChoice GMP = new ModelChoice(false, false, usual(/* withCrossTerms= */ true));
    public static final ModelChoice ANY = new ModelChoice(
            true, true, Stream.concat(MP.shapes.stream(), GMP.shapes.stream()).toList());

    public static ModelChoice of(Shape shape) {
        if (shape.terms().size() > MemoryPolynomial.MAX_WEIGHTS) {
            throw new BadInput("this polynomial has " + shape.terms().size() + " weights; the limit is "
                    + MemoryPolynomial.MAX_WEIGHTS);
        }
        return new ModelChoice(false, false, List.of(shape));
    }

    /** The sizes that a fit chooses from. */
    private static List<Shape> usual(boolean withCrossTerms) {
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
        shapes.removeIf(shape -> shape.terms().size() > USUAL_MOST_WEIGHTS);
        return List.copyOf(shapes);
    }
}
