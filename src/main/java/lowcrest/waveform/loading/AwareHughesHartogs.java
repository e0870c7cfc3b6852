package lowcrest.waveform.loading;

import java.util.Arrays;
import lowcrest.coding.Modulation;

/**
 * Greedy loading that charges a step for the rise in total power, the neighbours' included. The powers solve p = T(n + Cp),
 * where the diagonal T holds the SINRs that the bits need: Kliks and Bogucka 2009, equation 11.
 *
 * <p>A step changes one entry of T, so Sherman and Morrison's formula prices every atom without solving again. Raising t[i] by
 * Δ costs f·u[i]·w[i], with f = Δ/(1 − Δ·K[i][i]). Time for a step, and memory, go as the atoms squared.
 */
final class AwareHughesHartogs {
    /** Atoms coupled more weakly than this skip the update of K, which they would change by less than rounding does. */
    private static final double NEGLIGIBLE = 1e-18;

    private final double[] neededSinr = new double[Modulation.MAX_BITS + 1];
    private final int[] bits;

    /** u = n + Cp. */
    private final double[] disturbance;

    /** w = 1ᵀ(I − TC)⁻¹: the total power that one more unit on an atom brings about. */
    private final double[] burden;

    /** K = (I − CT)⁻¹C: the crosstalk, with its echoes by way of the atoms that rise to outdo it. */
    private final double[][] echoes;

    private double totalPower;

    AwareHughesHartogs(double[] noise, Crosstalk crosstalk, SnrGap gap) {
        Arrays.setAll(neededSinr, gap::sinrFor);
        bits = new int[noise.length];
        disturbance = noise.clone();
        burden = new double[noise.length];
        Arrays.fill(burden, 1);
        echoes = crosstalk.toMatrix();
    }

    /** Goes on from the present loading, for as long as the total power stays within a finite budget. */
    Allocation fill(double budget) {
        for (int atom = cheapest(); totalPower + cost(atom) <= budget; atom = cheapest()) {
            step(atom);
        }
        return new Allocation(bits.length, atom -> bits[atom], atom -> neededSinr[bits[atom]] * disturbance[atom]);
    }

    private int cheapest() {
        int best = 0;
        double least = cost(0);
        for (int atom = 1; atom < bits.length; atom++) {
            double cost = cost(atom);
            if (cost < least) {
                best = atom;
                least = cost;
            }
        }
        return best;
    }

    private double cost(int atom) {
        return factor(atom) * disturbance[atom] * burden[atom];
    }

    /** f; infinite if the atom is full, or if no power can outrun the interference that it would call forth. */
    private double factor(int atom) {
        if (bits[atom] == Modulation.MAX_BITS) {
            return Double.POSITIVE_INFINITY;
        }
        double rise = neededSinr[bits[atom] + HughesHartogs.STEP_BITS] - neededSinr[bits[atom]];
        double room = 1 - rise * echoes[atom][atom];
        return room > 0 ? rise / room : Double.POSITIVE_INFINITY;
    }

    /** u += f·u[i]·K[:,i], w += f·w[i]·K[i,:] and K += f·K[:,i]·K[i,:], all from the values before the step. */
    private void step(int chosen) {
        double factor = factor(chosen);
        double ownDisturbance = disturbance[chosen];
        double[] heard = echoes[chosen].clone();
        totalPower += cost(chosen);
        bits[chosen] += HughesHartogs.STEP_BITS;
        addScaled(heard, factor * burden[chosen], burden);
        for (int atom = 0; atom < bits.length; atom++) {
            double reach = factor * echoes[atom][chosen];
            disturbance[atom] += reach * ownDisturbance;
            if (reach > NEGLIGIBLE) {
                addScaled(heard, reach, echoes[atom]);
            }
        }
    }

    private static void addScaled(double[] x, double gain, double[] y) {
        for (int n = 0; n < y.length; n++) {
            y[n] += gain * x[n];
        }
    }
}
