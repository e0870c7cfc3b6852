package lowcrest.lab.sweep;

import java.util.Arrays;
import lowcrest.fault.BadInput;

/**
 * A point asks whether it has enough only at the end of a round. The first 4096 rounds are of one batch, and then there are 64
 * to each doubling. So a point runs at most 1/64 longer than it must, and a shard need keep only one row for each round.
 */
final class Rounds {
    private static final int SINGLE_BATCHES = 4096;
    private static final int TO_A_DOUBLING = 64;

    private Rounds() {}

    /** The first batch of the round that this one is in. */
    static long start(long batch) {
        return batch < SINGLE_BATCHES ? batch : batch & -(Long.highestOneBit(batch) / TO_A_DOUBLING);
    }

    /** The sum of two rows, as a new one. What a row lacks at its end is zeros. */
    static long[] add(long[] a, long[] b) {
        long[] sums = Arrays.copyOf(a, Math.max(a.length, b.length));
        for (int n = 0; n < b.length; n++) {
            sums[n] += b[n];
            if (sums[n] < 0) {
                throw new BadInput("the sweep's counts have passed 2^63; run fewer trials");
            }
        }
        return sums;
    }
}
