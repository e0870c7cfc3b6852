package lowcrest.coding;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link MinSum}, with one check in each lane. */
final class VectorMinSum {
    private static final VectorSpecies<Byte> BYTES = VectorLanes.SHORTS.withLanes(byte.class);
    private static final int STRIDE = LdpcMatrix.MAX_LANES;

    private VectorMinSum() {}

    static void sum(byte[] values, int[] places, int from, int to, int lanes, byte[] sums) {
        for (int lane = 0; lane < lanes; lane += BYTES.length()) {
            var sum = ByteVector.zero(BYTES);
            for (int edge = from; edge < to; edge++) {
                sum = sum.lanewise(VectorOperators.XOR, ByteVector.fromArray(BYTES, values, places[edge] + lane));
            }
            sum.intoArray(sums, lane);
        }
    }

    static void update(LdpcMatrix matrix, int layer, byte[] beliefs, byte[] messages, byte[] summary) {
        int from = matrix.firstEdge[layer];
        int to = matrix.firstEdge[layer + 1];
        for (int lane = 0; lane < matrix.lanes; lane += BYTES.length()) {
            listen(matrix.source, from, to, lane, beliefs, messages, summary);
        }
        for (int lane = 0; lane < matrix.lanes; lane += BYTES.length()) {
            answer(matrix.home, matrix.size, from, to, lane, beliefs, messages, summary);
        }
    }

    private static void listen(int[] source, int from, int to, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        var least = ByteVector.broadcast(BYTES, Byte.MAX_VALUE);
        var second = least;
        var signs = ByteVector.zero(BYTES);
        for (int edge = from; edge < to; edge++) {
            int at = edge * STRIDE + lane;
            var heard = ByteVector.fromArray(BYTES, beliefs, source[edge] + lane).sub(ByteVector.fromArray(BYTES, messages, at));
            heard.intoArray(messages, at);
            var size = heard.abs();
            second = second.min(least.max(size));
            least = least.min(size);
            signs = signs.lanewise(VectorOperators.XOR, heard);
        }
        least.intoArray(summary, lane);
        second.intoArray(summary, MinSum.SECOND + lane);
        signs.intoArray(summary, MinSum.SIGNS + lane);
    }

    private static void answer(
            int[] home, int period, int from, int to, int lane, byte[] beliefs, byte[] messages, byte[] summary) {
        var zero = ByteVector.zero(BYTES);
        var least = ByteVector.fromArray(BYTES, summary, lane);
        var second = ByteVector.fromArray(BYTES, summary, MinSum.SECOND + lane);
        var signs = ByteVector.fromArray(BYTES, summary, MinSum.SIGNS + lane);
        var toOthers = least.sub(MinSum.OFFSET).max(zero).min(MinSum.MAX_MESSAGE);
        var toWeakest = second.sub(MinSum.OFFSET).max(zero).min(MinSum.MAX_MESSAGE);
        for (int edge = from; edge < to; edge++) {
            int at = edge * STRIDE + lane;
            var heard = ByteVector.fromArray(BYTES, messages, at);
            var size = toOthers.blend(toWeakest, heard.abs().eq(least));
            var belief = heard.add(size)
                    .blend(heard.sub(size), heard.lanewise(VectorOperators.XOR, signs).lt(zero))
                    .min(MinSum.MAX_BELIEF)
                    .max((byte) -MinSum.MAX_BELIEF);
            belief.sub(heard).intoArray(messages, at);
            int place = home[edge] + lane;
            belief.intoArray(beliefs, place);
            belief.intoArray(beliefs, place - period);
        }
    }
}
