package lowcrest.amplifier;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** The arithmetic on both sides of {@link GainTable}'s look-ups, for whole vectors. */
final class VectorGainTable {
    private static final VectorSpecies<Float> LANES = VectorLanes.FLOATS;

    private VectorGainTable() {}

    static void locate(
            float[] re, float[] im, int from, int count, float stepsPerPower, int[] steps, float[] fractions) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(steps, 0, end);
        Bounds.check(fractions, 0, end);
        var beyond = FloatVector.broadcast(LANES, GainTable.STEPS + 0.5f);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n);
            var q = FloatVector.fromArray(LANES, im, from + n);
            var position = i.fma(i, q.mul(q)).mul(stepsPerPower);
            position = beyond.blend(position, position.compare(VectorOperators.LT, beyond));
            var rounded = position.sub(0.5f).add(VectorLanes.ROUNDER);
            rounded.reinterpretAsInts().sub(VectorLanes.ROUNDER_BITS).intoArray(steps, n);
            position.sub(rounded.sub(VectorLanes.ROUNDER)).intoArray(fractions, n);
        }
    }

    static void apply(
            float[] re, float[] im, int from, int count, float[] fractions, float[] gains, float[] nextGains) {
        int end = LANES.loopBound(count);
        Bounds.check(re, im, from, end);
        Bounds.check(fractions, 0, end);
        Bounds.check(gains, nextGains, 0, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var first = FloatVector.fromArray(LANES, gains, n);
            var gain = FloatVector.fromArray(LANES, nextGains, n)
                    .sub(first)
                    .fma(FloatVector.fromArray(LANES, fractions, n), first);
            FloatVector.fromArray(LANES, re, from + n).mul(gain).intoArray(re, from + n);
            FloatVector.fromArray(LANES, im, from + n).mul(gain).intoArray(im, from + n);
        }
    }
}
