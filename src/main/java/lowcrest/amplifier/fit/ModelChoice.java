package lowcrest.amplifier.fit;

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

    private static List<Shape> usual(boolean withCrossTerms) {
        return PolynomialFit.candidates(withCrossTerms).stream()
                .filter(shape -> shape.terms().size() <= USUAL_MOST_WEIGHTS)
                .toList();
    }
}
