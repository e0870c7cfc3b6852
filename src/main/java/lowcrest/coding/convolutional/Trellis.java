package lowcrest.coding.convolutional;

import java.util.stream.IntStream;
import lowcrest.dsp.Simd;

/**
 * The trellis of the K = 7 code, stepped for sixteen independent decoders at once. A state is the last six input bits,
 * newest lowest, so states i and i + 32 both lead to 2i and 2i + 1. Every array holds the sixteen lanes side by side.
 *
 * <p>No decisions are stored. A metric's low four bits are a tag that names the bits which its path has shifted out of
 * the state, so taking the larger of two metrics also takes its history. After four steps the tag is the top four bits
 * of the state that the path came from.
 */
public final class Trellis {
    public static final int MEMORY = 6;
    static final int STATES = 1 << MEMORY;
    static final int LANES = 16;
    static final int METRICS = STATES * LANES;
    static final int TAG_BITS = 4;
    static final int TAG_MASK = (1 << TAG_BITS) - 1;

    /** States differ by at most 24 soft bits and two steps add 4, which must fit the twelve bits above the tag. */
    public static final int MAX_SOFT = 72;

    /** Room for the four branch metrics of each of two steps. */
    static final int BRANCHES = 8 * LANES;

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
     * Two steps of add, compare and select, from the metrics at {@code from}, less that of state 0, to those at {@code to}.
     * Both generators tap both ends of the register, so a butterfly's four branches are ±one metric.
     *
     * @param pairs from {@code at}, each step's soft bits for every lane: A in the low byte and B in the high
     * @param newTags whether these steps write the top half of fresh tags, or complete the last
     */
    public static void twoSteps(
            short[] pairs, int at, short[] branches, short[] metrics, int from, int to, boolean newTags) {
        if (Simd.ENABLED) {
            VectorTrellis.twoSteps(pairs, at, branches, metrics, from, to, newTags);
        } else {
            twoStepsScalar(pairs, at, branches, metrics, from, to, newTags);
        }
    }

    public static void twoStepsScalar(
            short[] pairs, int at, short[] branches, short[] metrics, int from, int to, boolean newTags) {
        int kept = newTags ? ~TAG_MASK : ~0;
        int tag = newTags ? 4 : 1;
        for (int lane = 0; lane < LANES; lane++) {
            branchMetrics(pairs[at + lane], branches, lane);
            branchMetrics(pairs[at + LANES + lane], branches, 4 * LANES + lane);
            int reference = metrics[from + lane] & ~TAG_MASK;
            for (int i = 0; i < STATES / 4; i++) {
                int in = from + i * LANES + lane;
                int m0 = (metrics[in] & kept) - reference;
                int m1 = (metrics[in + METRICS / 4] & kept) - reference + tag;
                int m2 = (metrics[in + METRICS / 2] & kept) - reference + 2 * tag;
                int m3 = (metrics[in + 3 * METRICS / 4] & kept) - reference + 3 * tag;
                int lower = branches[BRANCH_OF_BUTTERFLY[i] + lane];
                int upper = branches[BRANCH_OF_BUTTERFLY[i + STATES / 4] + lane];
                for (int bit = 0, sign = 1; bit < 2; bit++, sign = -1) {
                    int low = Math.max(m0 + sign * lower, m2 - sign * lower);
                    int high = Math.max(m1 + sign * upper, m3 - sign * upper);
                    int branch = branches[4 * LANES + BRANCH_OF_BUTTERFLY[2 * i + bit] + lane];
                    int out = to + (4 * i + 2 * bit) * LANES + lane;
                    metrics[out] = (short) Math.max(low + branch, high - branch);
                    metrics[out + LANES] = (short) Math.max(low - branch, high + branch);
                }
            }
        }
    }

    private static void branchMetrics(short pair, short[] branches, int at) {
        int a = (byte) pair << TAG_BITS;
        int b = (pair >> 8) << TAG_BITS;
        branches[at] = (short) (a + b);
        branches[at + LANES] = (short) (a - b);
        branches[at + 2 * LANES] = (short) (b - a);
        branches[at + 3 * LANES] = (short) (-a - b);
    }
}
