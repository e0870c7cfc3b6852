package lowcrest.coding;

import java.util.stream.IntStream;
import lowcrest.dsp.Simd;

/**
 * The trellis of the K = 7 code, stepped for sixteen independent decoders at once. A state is the last six input bits,
 * newest lowest, so states i and i + 32 both lead to 2i and 2i + 1. Every array holds the sixteen lanes side by side.
 */
final class Trellis {
    static final int MEMORY = 6;
    static final int STATES = 1 << MEMORY;
    static final int LANES = 16;
    /** A step's decisions take four 16-bit words in each lane; state s is bit 15 − s mod 16 of word s / 16. */
    static final int DECISION_WORDS = STATES / 16;

    /** 133 and 171 octal, with the newest bit lowest. */
    private static final int GENERATOR_A = 0x6D;

    private static final int GENERATOR_B = 0x4F;

    /** Where each butterfly finds its branch metric among the four of a step. */
    static final int[] BRANCH_OF_BUTTERFLY =
            IntStream.range(0, STATES / 2).map(i -> LANES * outputs(2 * i)).toArray();

    private Trellis() {}

    /** The two coded bits, A above B, for the seven newest input bits. */
    static int outputs(int register) {
        return ((Integer.bitCount(register & GENERATOR_A) & 1) << 1) | (Integer.bitCount(register & GENERATOR_B) & 1);
    }

    /**
     * Add, compare, select. Both generators tap both ends of the register, so a butterfly's four branches are ±one metric.
     *
     * @param soft the lanes' A values from {@code at}, then their B values
     * @param branches scratch for four metrics a lane
     */
    static void step(
            short[] soft, int at, short[] branches, short[] metrics, short[] next, short[] decisions, int word) {
        if (Simd.ENABLED) {
            VectorTrellis.step(soft, at, branches, metrics, next, decisions, word);
        } else {
            stepScalar(soft, at, branches, metrics, next, decisions, word);
        }
    }

    static void stepScalar(
            short[] soft, int at, short[] branches, short[] metrics, short[] next, short[] decisions, int word) {
        for (int lane = 0; lane < LANES; lane++) {
            int a = soft[at + lane];
            int b = soft[at + LANES + lane];
            branches[lane] = (short) (a + b);
            branches[LANES + lane] = (short) (a - b);
            branches[2 * LANES + lane] = (short) (b - a);
            branches[3 * LANES + lane] = (short) (-a - b);
            int chosen = 0;
            for (int i = 0; i < STATES / 2; i++) {
                int branch = branches[BRANCH_OF_BUTTERFLY[i] + lane];
                int low = metrics[i * LANES + lane];
                int high = metrics[(i + STATES / 2) * LANES + lane];
                next[2 * i * LANES + lane] = (short) Math.max(low + branch, high - branch);
                next[(2 * i + 1) * LANES + lane] = (short) Math.max(low - branch, high + branch);
                chosen = (chosen << 1) | ((low - high + 2 * branch) >>> 31);
                chosen = (chosen << 1) | ((low - high - 2 * branch) >>> 31);
                decisions[word + i / 8 * LANES + lane] = (short) chosen;
            }
        }
    }
}
