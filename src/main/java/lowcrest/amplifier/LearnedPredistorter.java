package lowcrest.amplifier;

import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * A predistorter with memory, and what it was learnt for.
 *
 * @param inverse from the wanted output, on the scale of the amplifier's model, to the drive
 */
public record LearnedPredistorter(MemoryPolynomial inverse, FittedAmplifier amplifier, Conditions conditions)
        implements Predistorter {
    @Override
    public void predistort(Samples x, int count) {
        inverse.amplify(x, count);
        Arithmetic.limit(x, count, (float) amplifier.maxDrive());
    }

    public LearnedPredistorter under(Conditions other) {
        return new LearnedPredistorter(inverse, amplifier, other);
    }
}
