package lowcrest.coding;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.VectorLanes;

/** Vector twin of {@link Trellis#stepScalar}. Decisions are shifted in as sign bits: masks are slow on Java 17. */
final class VectorTrellis {
    private static final VectorSpecies<Short> SHORTS = VectorLanes.SHORTS;
    private static final int LANES = Trellis.LANES;
    private static final int HALF = Trellis.STATES / 2 * LANES;

    private VectorTrellis() {}

    static void step(
            short[] soft, int at, short[] branches, short[] metrics, short[] next, short[] decisions, int word) {
        for (int lane = 0; lane < LANES; lane += SHORTS.length()) {
            branchMetrics(soft, at, branches, lane);
            for (int group = 0; group < Trellis.DECISION_WORDS; group++) {
                eightButterflies(branches, metrics, next, decisions, word, group, lane);
            }
        }
    }

    private static void branchMetrics(short[] soft, int at, short[] branches, int lane) {
        var a = ShortVector.fromArray(SHORTS, soft, at + lane);
        var b = ShortVector.fromArray(SHORTS, soft, at + LANES + lane);
        a.add(b).intoArray(branches, lane);
        a.sub(b).intoArray(branches, LANES + lane);
        b.sub(a).intoArray(branches, 2 * LANES + lane);
        ShortVector.zero(SHORTS).sub(a).sub(b).intoArray(branches, 3 * LANES + lane);
    }

    private static void eightButterflies(
            short[] branches, short[] metrics, short[] next, short[] decisions, int word, int group, int lane) {
        var chosen = ShortVector.zero(SHORTS);
        for (int k = 0; k < 8; k++) {
            int i = 8 * group + k;
            var branch = ShortVector.fromArray(SHORTS, branches, Trellis.BRANCH_OF_BUTTERFLY[i] + lane);
            var low = ShortVector.fromArray(SHORTS, metrics, i * LANES + lane);
            var high = ShortVector.fromArray(SHORTS, metrics, i * LANES + HALF + lane);
            var lowToEven = low.add(branch);
            var highToEven = high.sub(branch);
            var lowToOdd = low.sub(branch);
            var highToOdd = high.add(branch);
            lowToEven.max(highToEven).intoArray(next, 2 * i * LANES + lane);
            lowToOdd.max(highToOdd).intoArray(next, (2 * i + 1) * LANES + lane);
            chosen = chosen.add(chosen).sub(lowToEven.sub(highToEven).lanewise(VectorOperators.ASHR, 15));
            chosen = chosen.add(chosen).sub(lowToOdd.sub(highToOdd).lanewise(VectorOperators.ASHR, 15));
        }
        chosen.intoArray(decisions, word + group * LANES + lane);
    }
}
