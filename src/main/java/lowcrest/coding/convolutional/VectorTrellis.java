package lowcrest.coding.convolutional;

import java.util.stream.IntStream;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twin of {@link Trellis#twoStepsScalar}. Four states stay in registers over both steps. */
final class VectorTrellis {
    private static final VectorSpecies<Short> SHORTS = VectorLanes.SHORTS;

    /** See {@link lowcrest.coding.ldpc.VectorMinSum#EXACT}. */
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SHORTS).getClass();

    private static final int LANES = Trellis.LANES;
    private static final int QUARTER = Trellis.METRICS / 4;

    /** Where each four states find a branch metric for each step. The other differs in output A, and then in B. */
    private static final int[] FIRST_BRANCHES = Trellis.BRANCH_OF_BUTTERFLY;

    private static final int[] SECOND_BRANCHES = IntStream.range(0, Trellis.STATES / 4)
            .map(i -> 4 * LANES + FIRST_BRANCHES[2 * i])
            .toArray();

    private VectorTrellis() {}

    static void twoSteps(short[] pairs, int at, short[] branches, short[] metrics, int from, int to, boolean newTags) {
        Bounds.check(pairs, at, 2 * LANES);
        Bounds.check(branches, 0, 8 * LANES);
        Bounds.check(metrics, from, Trellis.METRICS);
        Bounds.check(metrics, to, Trellis.METRICS);
        for (int lane = 0; lane < LANES; lane += SHORTS.length()) {
            branchMetrics(pairs, at + lane, branches, lane);
            branchMetrics(pairs, at + LANES + lane, branches, 4 * LANES + lane);
            butterflies(
                    branches, lane, metrics, from + lane, to + lane, newTags ? ~Trellis.TAG_MASK : ~0, newTags ? 4 : 1);
        }
    }

    private static void branchMetrics(short[] pairs, int from, short[] branches, int at) {
        var pair = ShortVector.fromArray(SHORTS, pairs, from);
        var a = pair.lanewise(VectorOperators.LSHL, 8).lanewise(VectorOperators.ASHR, 8 - Trellis.TAG_BITS);
        var b = pair.lanewise(VectorOperators.ASHR, 8).lanewise(VectorOperators.LSHL, Trellis.TAG_BITS);
        EXACT.cast(a.add(b)).intoArray(branches, at);
        EXACT.cast(a.sub(b)).intoArray(branches, at + LANES);
        EXACT.cast(b.sub(a)).intoArray(branches, at + 2 * LANES);
        EXACT.cast(ShortVector.zero(SHORTS).sub(a).sub(b)).intoArray(branches, at + 3 * LANES);
    }

    private static void butterflies(
            short[] branches, int lane, short[] metrics, int from, int to, int keptBits, int tag) {
        var kept = ShortVector.broadcast(SHORTS, (short) keptBits);
        var tags = ShortVector.broadcast(SHORTS, (short) tag);
        var less0 = ShortVector.fromArray(SHORTS, metrics, from).and((short) ~Trellis.TAG_MASK);
        var less1 = less0.sub(tags);
        var less2 = less1.sub(tags);
        var less3 = less2.sub(tags);
        for (int i = 0; i < Trellis.STATES / 4; i++) {
            int in = from + i * LANES;
            int first = FIRST_BRANCHES[i] + lane;
            int second = SECOND_BRANCHES[i] + lane;
            var m0 = ShortVector.fromArray(SHORTS, metrics, in).and(kept).sub(less0);
            var m2 = ShortVector.fromArray(SHORTS, metrics, in + 2 * QUARTER)
                    .and(kept)
                    .sub(less2);
            var lower = ShortVector.fromArray(SHORTS, branches, first);
            var lowEven = m0.add(lower).max(m2.sub(lower));
            var lowOdd = m0.sub(lower).max(m2.add(lower));
            var m1 = ShortVector.fromArray(SHORTS, metrics, in + QUARTER)
                    .and(kept)
                    .sub(less1);
            var m3 = ShortVector.fromArray(SHORTS, metrics, in + 3 * QUARTER)
                    .and(kept)
                    .sub(less3);
            var upper = ShortVector.fromArray(SHORTS, branches, first ^ (2 * LANES));
            var highEven = m1.add(upper).max(m3.sub(upper));
            var highOdd = m1.sub(upper).max(m3.add(upper));
            var even = ShortVector.fromArray(SHORTS, branches, second);
            var odd = ShortVector.fromArray(SHORTS, branches, second ^ LANES);
            int out = to + i * (4 * LANES);
            EXACT.cast(lowEven.add(even).max(highEven.sub(even))).intoArray(metrics, out);
            EXACT.cast(lowEven.sub(even).max(highEven.add(even))).intoArray(metrics, out + LANES);
            EXACT.cast(lowOdd.add(odd).max(highOdd.sub(odd))).intoArray(metrics, out + 2 * LANES);
            EXACT.cast(lowOdd.sub(odd).max(highOdd.add(odd))).intoArray(metrics, out + 3 * LANES);
        }
    }
}
