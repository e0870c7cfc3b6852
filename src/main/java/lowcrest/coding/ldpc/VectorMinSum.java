package lowcrest.coding.ldpc;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/**
 * Vector twins of {@link MinSum}, with one check in each lane. Each loop is written out for three vectors, which then share
 * an edge's addresses and bounds checks; with one vector those cost as much as the arithmetic.
 */
final class VectorMinSum {
    private static final VectorSpecies<Byte> BYTES = VectorLanes.SHORTS.withLanes(byte.class);

    /**
     * Java 17 stores a vector without boxing it only if it knows the vector's class. It loses that round a loop, and in the
     * late part of a large compilation; a cast to this tells it again.
     */
    static final Class<? extends ByteVector> EXACT = ByteVector.zero(BYTES).getClass();

    private static final int STEP = BYTES.length();
    private static final int LANES = LdpcMatrix.LANES;

    private VectorMinSum() {}

    /** Fills [at, end) with copies of {@code period} values, and spoils what follows; false if vectors are too short for it. */
    static boolean repeat(byte[] values, int from, int period, byte[] out, int at, int end) {
        if (period < 1 || period > 3 * STEP) {
            return false;
        }
        Bounds.check(values, from, 3L * STEP);
        var values0 = ByteVector.fromArray(BYTES, values, from);
        var values1 = ByteVector.fromArray(BYTES, values, from + STEP);
        var values2 = ByteVector.fromArray(BYTES, values, from + 2 * STEP);
        for (int place = at; place < end; place += period) {
            Bounds.check(out, place, 3L * STEP);
            EXACT.cast(values0).intoArray(out, place);
            EXACT.cast(values1).intoArray(out, place + STEP);
            EXACT.cast(values2).intoArray(out, place + 2 * STEP);
        }
        return true;
    }

    static void sum(byte[] values, int[] places, int from, int to, byte[] sums) {
        Bounds.check(sums, 0, LANES);
        for (int lane = 0; lane < LANES; lane += 3 * STEP) {
            var sum0 = ByteVector.zero(BYTES);
            var sum1 = ByteVector.zero(BYTES);
            var sum2 = ByteVector.zero(BYTES);
            for (int edge = from; edge < to; edge++) {
                int place = places[edge] + lane;
                Bounds.check(values, place, 3L * STEP);
                sum0 = ByteVector.fromArray(BYTES, values, place).lanewise(VectorOperators.XOR, sum0);
                sum1 = ByteVector.fromArray(BYTES, values, place + STEP).lanewise(VectorOperators.XOR, sum1);
                sum2 = ByteVector.fromArray(BYTES, values, place + 2 * STEP).lanewise(VectorOperators.XOR, sum2);
            }
            EXACT.cast(sum0).intoArray(sums, lane);
            EXACT.cast(sum1).intoArray(sums, lane + STEP);
            EXACT.cast(sum2).intoArray(sums, lane + 2 * STEP);
        }
    }

    /**
     * Between listening and answering, the second and third least sizes become the two messages. That is done here so that
     * this method is too long to be inlined, and its callers stay small enough for Java 17 to keep vectors in registers.
     */
    static void update(LdpcMatrix matrix, int layer, byte[] beliefs, byte[] messages, byte[] summary) {
        Bounds.check(summary, 0, MinSum.SUMMARY);
        int from = matrix.firstEdge[layer];
        int to = matrix.firstEdge[layer + 1];
        Bounds.check(messages, from * LANES, (long) (to - from) * LANES);
        for (int lane = 0; lane < LANES; lane += 3 * STEP) {
            listen(matrix.source, from, to, lane, beliefs, messages, summary);
        }

        var zero = ByteVector.zero(BYTES);
        var most = ByteVector.broadcast(BYTES, MinSum.MAX_MESSAGE);
        var bias = ByteVector.broadcast(BYTES, (byte) -MinSum.MAX_BELIEF);
        for (int lane = 0; lane < LANES; lane += STEP) {
            var broken =
                    ByteVector.fromArray(BYTES, summary, MinSum.SIGNS + lane).lt(zero);
            var least = ByteVector.fromArray(BYTES, summary, lane).min(most);
            var second = ByteVector.fromArray(BYTES, summary, MinSum.TO_WEAKEST + lane);
            var third = ByteVector.fromArray(BYTES, summary, MinSum.TO_OTHERS + lane);
            var toOthers = second.sub(MinSum.NEAR)
                    .max(zero)
                    .min(most)
                    .add(least)
                    .lanewise(VectorOperators.ASHR, 1)
                    .min(least);
            second = second.min(most);
            var toWeakest = third.sub(MinSum.NEAR)
                    .max(zero)
                    .min(most)
                    .add(second)
                    .lanewise(VectorOperators.ASHR, 1)
                    .min(second);
            EXACT.cast(bias.add(toOthers).blend(bias.sub(toOthers), broken))
                    .intoArray(summary, MinSum.TO_OTHERS + lane);
            EXACT.cast(bias.add(toWeakest).blend(bias.sub(toWeakest), broken))
                    .intoArray(summary, MinSum.TO_WEAKEST + lane);
        }

        for (int lane = 0; lane < LANES; lane += 3 * STEP) {
            answer(matrix.home, matrix.size, from, to, lane, beliefs, messages, summary);
        }
    }

    private static void listen(
            int[] source, int from, int to, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        var largest = ByteVector.broadcast(BYTES, Byte.MAX_VALUE);
        var least0 = largest;
        var second0 = largest;
        var third0 = largest;
        var signs0 = largest;
        var least1 = largest;
        var second1 = largest;
        var third1 = largest;
        var signs1 = largest;
        var least2 = largest;
        var second2 = largest;
        var third2 = largest;
        var signs2 = largest;
        for (int edge = from, at = from * LANES + lane; edge < to; edge++, at += LANES) {
            int place = source[edge] + lane;
            Bounds.check(beliefs, place, 3L * STEP);
            var heard0 = ByteVector.fromArray(BYTES, beliefs, place).sub(ByteVector.fromArray(BYTES, messages, at));
            var heard1 = ByteVector.fromArray(BYTES, beliefs, place + STEP)
                    .sub(ByteVector.fromArray(BYTES, messages, at + STEP));
            var heard2 = ByteVector.fromArray(BYTES, beliefs, place + 2 * STEP)
                    .sub(ByteVector.fromArray(BYTES, messages, at + 2 * STEP));
            EXACT.cast(heard0).intoArray(messages, at);
            signs0 = heard0.lanewise(VectorOperators.XOR, signs0);
            var size0 = heard0.abs();
            third0 = size0.max(second0).min(third0);
            second0 = size0.max(least0).min(second0);
            least0 = size0.min(least0);
            EXACT.cast(heard1).intoArray(messages, at + STEP);
            signs1 = heard1.lanewise(VectorOperators.XOR, signs1);
            var size1 = heard1.abs();
            third1 = size1.max(second1).min(third1);
            second1 = size1.max(least1).min(second1);
            least1 = size1.min(least1);
            EXACT.cast(heard2).intoArray(messages, at + 2 * STEP);
            signs2 = heard2.lanewise(VectorOperators.XOR, signs2);
            var size2 = heard2.abs();
            third2 = size2.max(second2).min(third2);
            second2 = size2.max(least2).min(second2);
            least2 = size2.min(least2);
        }
        EXACT.cast(least0).intoArray(summary, lane);
        EXACT.cast(second0).intoArray(summary, MinSum.TO_WEAKEST + lane);
        EXACT.cast(third0).intoArray(summary, MinSum.TO_OTHERS + lane);
        EXACT.cast(signs0).intoArray(summary, MinSum.SIGNS + lane);
        EXACT.cast(least1).intoArray(summary, lane + STEP);
        EXACT.cast(second1).intoArray(summary, MinSum.TO_WEAKEST + lane + STEP);
        EXACT.cast(third1).intoArray(summary, MinSum.TO_OTHERS + lane + STEP);
        EXACT.cast(signs1).intoArray(summary, MinSum.SIGNS + lane + STEP);
        EXACT.cast(least2).intoArray(summary, lane + 2 * STEP);
        EXACT.cast(second2).intoArray(summary, MinSum.TO_WEAKEST + lane + 2 * STEP);
        EXACT.cast(third2).intoArray(summary, MinSum.TO_OTHERS + lane + 2 * STEP);
        EXACT.cast(signs2).intoArray(summary, MinSum.SIGNS + lane + 2 * STEP);
    }

    private static void answer(
            int[] home, int period, int from, int to, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        var zero = ByteVector.zero(BYTES);
        var most = ByteVector.broadcast(BYTES, MinSum.MAX_BELIEF);
        var least0 = ByteVector.fromArray(BYTES, summary, lane);
        var toWeakest0 = ByteVector.fromArray(BYTES, summary, MinSum.TO_WEAKEST + lane);
        var toOthers0 = ByteVector.fromArray(BYTES, summary, MinSum.TO_OTHERS + lane);
        var least1 = ByteVector.fromArray(BYTES, summary, lane + STEP);
        var toWeakest1 = ByteVector.fromArray(BYTES, summary, MinSum.TO_WEAKEST + lane + STEP);
        var toOthers1 = ByteVector.fromArray(BYTES, summary, MinSum.TO_OTHERS + lane + STEP);
        var least2 = ByteVector.fromArray(BYTES, summary, lane + 2 * STEP);
        var toWeakest2 = ByteVector.fromArray(BYTES, summary, MinSum.TO_WEAKEST + lane + 2 * STEP);
        var toOthers2 = ByteVector.fromArray(BYTES, summary, MinSum.TO_OTHERS + lane + 2 * STEP);
        for (int edge = from, at = from * LANES + lane; edge < to; edge++, at += LANES) {
            int place = home[edge] + lane;
            int copy = place - period;
            Bounds.check(beliefs, place, 3L * STEP);
            Bounds.check(beliefs, copy, 3L * STEP);

            var heard0 = ByteVector.fromArray(BYTES, messages, at);
            var size0 = heard0.abs();
            size0 = size0.add(toOthers0.blend(toWeakest0, size0.eq(least0)))
                    .min(zero)
                    .add(most);
            var belief0 = size0.blend(zero.sub(size0), heard0.lt(zero));
            EXACT.cast(belief0.sub(heard0)).intoArray(messages, at);
            EXACT.cast(belief0).intoArray(beliefs, place);
            EXACT.cast(belief0).intoArray(beliefs, copy);

            var heard1 = ByteVector.fromArray(BYTES, messages, at + STEP);
            var size1 = heard1.abs();
            size1 = size1.add(toOthers1.blend(toWeakest1, size1.eq(least1)))
                    .min(zero)
                    .add(most);
            var belief1 = size1.blend(zero.sub(size1), heard1.lt(zero));
            EXACT.cast(belief1.sub(heard1)).intoArray(messages, at + STEP);
            EXACT.cast(belief1).intoArray(beliefs, place + STEP);
            EXACT.cast(belief1).intoArray(beliefs, copy + STEP);

            var heard2 = ByteVector.fromArray(BYTES, messages, at + 2 * STEP);
            var size2 = heard2.abs();
            size2 = size2.add(toOthers2.blend(toWeakest2, size2.eq(least2)))
                    .min(zero)
                    .add(most);
            var belief2 = size2.blend(zero.sub(size2), heard2.lt(zero));
            EXACT.cast(belief2.sub(heard2)).intoArray(messages, at + 2 * STEP);
            EXACT.cast(belief2).intoArray(beliefs, place + 2 * STEP);
            EXACT.cast(belief2).intoArray(beliefs, copy + 2 * STEP);
        }
    }
}
