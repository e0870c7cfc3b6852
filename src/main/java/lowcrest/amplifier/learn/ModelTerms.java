package lowcrest.amplifier.learn;

import java.util.ArrayList;
import java.util.List;
import lowcrest.amplifier.polynomial.Branches;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Decibels;
import org.ejml.data.ZMatrixRMaj;

/**
 * The terms of a learnt amplifier, y = v + Σ wₖ·φₖ(v), for a drive u that the modulator has turned into v = u + a·u* + b.
 *
 * <p>The first terms make the gain a cubic spline in the logarithm of the amplitude r. Each acts over only 6 dB, so the model admits to
 * knowing nothing past the drive that it has seen. The next are differences of two terms of a memory polynomial, which vanish for a steady
 * carrier. Two more weights are the image a and the carrier leak b.
 *
 * <p>The last weights are no part of the model. They take up a <i>ripple</i> of the distortion's gain over the channel, as a long filter behind
 * the amplifier makes it. It would mislead the short memory, and it warns that the neighbours differ from the channel.
 */
final class ModelTerms {
    static final double KNOT_DB = 1.5;

    /** The amplitude under which the gain is 1. */
    static final double LEAST_AMPLITUDE = 0.015;

    /** They reach a little past full scale, for the peaks between samples. */
    static final int SPLINES = 2 + (int) Math.ceil(2 * Decibels.ofPower(1.2 / LEAST_AMPLITUDE) / KNOT_DB);

    /** A memory term is v[n − delay]·ρ[n − delay − lag]^power − v[n]·ρ[n]^power, where ρ is r over this amplitude. */
    static final double MEMORY_SCALE = 0.5;

    /** The delays and lags, in quarters of a chip. */
    private static final int[][] BRANCHES = {{0, 1}, {0, 2}, {0, 4}, {1, -1}, {2, -2}, {1, 0}, {2, 0}};

    /** Each delay and lag has a term for each power from 1 to this. */
    static final int POWERS = Branches.USUAL_DEGREE;

    /** A channel that is oversampled more than this is too narrow for an amplifier's memory to show. */
    private static final int MOST_OVERSAMPLE_WITH_MEMORY = 8;

    /** The channel is cut into so many bands, each with a weight for the distortion's ripple. */
    static final int RIPPLES = 8;

    /** No term looks further than this many samples either way. */
    static final int REACH = 32;

    private static final double KNOTS_PER_NEPER = 10 / Math.log(10) / KNOT_DB;

    final List<Term> memory = new ArrayList<>();

    ModelTerms(int oversample) {
        int step = oversample / 4;
        for (int[] branch : oversample <= MOST_OVERSAMPLE_WITH_MEMORY ? BRANCHES : new int[0][]) {
            for (int power = 1; power <= POWERS; power++) {
                memory.add(new Term(step * branch[0], step * branch[1], power));
            }
        }
    }

    int image() {
        return SPLINES + memory.size();
    }

    int leak() {
        return image() + 1;
    }

    int ripple(int band) {
        return leak() + 1 + band;
    }

    int size() {
        return ripple(RIPPLES);
    }

    /** The amplitude at which a spline is largest. */
    static double amplitude(int spline) {
        return LEAST_AMPLITUDE * Decibels.toAmplitude((spline + 2) * KNOT_DB);
    }

    /** Writes the four splines that act at this power, and returns the first one's number. Those with a number under 0 do not exist. */
    static int splinesAt(double power, double[] values) {
        double knots = Math.min(
                SPLINES - 1e-9, KNOTS_PER_NEPER * Math.log(Math.max(1, power / (LEAST_AMPLITUDE * LEAST_AMPLITUDE))));
        double t = knots - (int) knots;
        values[0] = (1 - t) * (1 - t) * (1 - t) / 6;
        values[1] = ((3 * t - 6) * t * t + 4) / 6;
        values[3] = t * t * t / 6;
        values[2] = 1 - values[0] - values[1] - values[3];
        return (int) knots - 3;
    }

    /** Returns the memory terms with these weights as a polynomial, for amplitudes up to {@code range}. */
    MemoryPolynomial memoryPart(ZMatrixRMaj weights, double range) {
        List<MemoryPolynomial.Weight> parts = new ArrayList<>();
        for (int m = 0; m < memory.size(); m++) {
            int power = memory.get(m).power();
            double scale = Math.pow(range / MEMORY_SCALE, power);
            double re = scale * weights.getReal(SPLINES + m, 0);
            double im = scale * weights.getImag(SPLINES + m, 0);
            parts.add(new MemoryPolynomial.Weight(memory.get(m), re, im));
            parts.add(new MemoryPolynomial.Weight(new Term(0, 0, power), -re, -im));
        }
        return new MemoryPolynomial(parts, range);
    }

    /** Returns how these weights change for each decibel that the amplifier's saturation rises. */
    ZMatrixRMaj saturationSlope(ZMatrixRMaj weights) {
        ZMatrixRMaj slope = new ZMatrixRMaj(size(), 1);
        for (int part = 0; part < 2; part++) {
            for (int k = 0; k < SPLINES; k++) {
                int above = Math.min(k + 1, SPLINES - 1);
                double below = k == 0 ? 0 : weights.data[2 * (k - 1) + part];
                slope.data[2 * k + part] = (below - weights.data[2 * above + part]) / ((above - k + 1) * KNOT_DB);
            }
            for (int m = 0; m < memory.size(); m++) {
                int at = 2 * (SPLINES + m) + part;
                slope.data[at] = -memory.get(m).power() * Math.log(10) / 20 * weights.data[at];
            }
        }
        return slope;
    }
}
