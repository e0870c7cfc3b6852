package lowcrest.waveform.loading;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import lowcrest.coding.Modulation;

/**
 * Greedy bit loading (Hughes-Hartogs, 1987): each step gives two bits to the atom where they cost the least power. An atom of
 * noise n needs the power t(b)·n for b bits. Since t is convex, every prefix of the steps is the cheapest loading of its
 * size. It ignores interference between atoms, and allocates nothing.
 */
final class HughesHartogs {
    static final int STEP_BITS = 2;

    private final double[] neededSnr = new double[Modulation.MAX_BITS / STEP_BITS + 1];
    private final double[] noise;
    private final double[] costs;
    private final int[] bits;
    private int mostBits = Modulation.MAX_BITS;
    private int atoms;
    private int cheapest;
    private int totalBits;
    private double totalPower;

    /** For at most so many atoms, where {@code snrForBits} is t. */
    HughesHartogs(int maxAtoms, IntToDoubleFunction snrForBits) {
        Arrays.setAll(neededSnr, level -> snrForBits.applyAsDouble(STEP_BITS * level));
        noise = new double[maxAtoms];
        costs = new double[maxAtoms];
        bits = new int[maxAtoms];
    }

    /** From the next start, no atom gets more than this. */
    void limitBits(int most) {
        mostBits = most;
    }

    /** Empties all atoms. Each one's noise is referred to the transmitter: N/|H|². */
    void start(double[] atomNoise, int count) {
        atoms = count;
        totalBits = 0;
        totalPower = 0;
        for (int atom = 0; atom < count; atom++) {
            noise[atom] = atomNoise[atom];
            bits[atom] = 0;
            price(atom);
        }
        findCheapest();
    }

    /** The power that the next step adds; infinite when no atom can take more. */
    double nextCost() {
        return costs[cheapest];
    }

    void step() {
        totalPower += costs[cheapest];
        totalBits += STEP_BITS;
        bits[cheapest] += STEP_BITS;
        price(cheapest);
        findCheapest();
    }

    /** Steps for as long as the total power stays within a finite budget. */
    void fill(double budget) {
        while (totalPower + nextCost() <= budget) {
            step();
        }
    }

    int bits(int atom) {
        return bits[atom];
    }

    double power(int atom) {
        return bits[atom] == 0 ? 0 : neededSnr[bits[atom] / STEP_BITS] * noise[atom];
    }

    int totalBits() {
        return totalBits;
    }

    double totalPower() {
        return totalPower;
    }

    private void price(int atom) {
        int level = bits[atom] / STEP_BITS;
        costs[atom] = bits[atom] < mostBits
                ? (neededSnr[level + 1] - neededSnr[level]) * noise[atom]
                : Double.POSITIVE_INFINITY;
    }

    private void findCheapest() {
        int best = 0;
        for (int atom = 1; atom < atoms; atom++) {
            best = costs[atom] < costs[best] ? atom : best;
        }
        cheapest = best;
    }
}
