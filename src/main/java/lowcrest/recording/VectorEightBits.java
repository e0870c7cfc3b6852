package lowcrest.recording;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link SampleFormat}'s 8-bit loops, which take a sample as one 16-bit word. Each gives the same bits. */
final class VectorEightBits {
    private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_256;
    private static final boolean FITS = VectorLanes.FLOATS.length() == LANES.length();

    private VectorEightBits() {}

    /** {@code flip} makes both bytes of a word unsigned; {@code zero} is then the value that stands for zero. */
    static int decode(byte[] bytes, int count, int flip, float zero, float[] re, float[] im, int to) {
        int end = FITS ? LANES.loopBound(count) : 0;
        Bounds.check(bytes, 0, 2L * end);
        Bounds.check(re, im, to, end);
        for (int n = 0; n < end; n += LANES.length()) {
            var words = ByteVector.fromArray(ByteVector.SPECIES_128, bytes, 2 * n)
                    .reinterpretAsShorts()
                    .convertShape(VectorOperators.S2I, IntVector.SPECIES_256, 0)
                    .reinterpretAsInts()
                    .lanewise(VectorOperators.XOR, flip);
            var i = words.and(255).or(VectorLanes.ROUNDER_BITS).reinterpretAsFloats();
            var q = words.lanewise(VectorOperators.LSHR, 8)
                    .and(255)
                    .or(VectorLanes.ROUNDER_BITS)
                    .reinterpretAsFloats();
            i.sub(VectorLanes.ROUNDER).sub(zero).mul(1f / 128).intoArray(re, to + n);
            q.sub(VectorLanes.ROUNDER).sub(zero).mul(1f / 128).intoArray(im, to + n);
        }
        return end;
    }

    static int encode(float[] re, float[] im, int from, int count, int flip, float zero, byte[] bytes) {
        int end = FITS ? LANES.loopBound(count) : 0;
        Bounds.check(re, im, from, end);
        Bounds.check(bytes, 0, 2L * end);
        var lowest = FloatVector.zero(LANES);
        var highest = FloatVector.broadcast(LANES, 255f);
        for (int n = 0; n < end; n += LANES.length()) {
            var i = FloatVector.fromArray(LANES, re, from + n).mul(128f).add(zero + 0.5f);
            var q = FloatVector.fromArray(LANES, im, from + n).mul(128f).add(zero + 0.5f);
            i = lowest.blend(i, i.compare(VectorOperators.GT, lowest));
            q = lowest.blend(q, q.compare(VectorOperators.GT, lowest));
            i = i.blend(highest, i.compare(VectorOperators.GT, highest));
            q = q.blend(highest, q.compare(VectorOperators.GT, highest));
            var iWhole = i.add(VectorLanes.ROUNDER);
            var qWhole = q.add(VectorLanes.ROUNDER);
            iWhole =
                    iWhole.blend(iWhole.sub(1f), iWhole.sub(VectorLanes.ROUNDER).compare(VectorOperators.GT, i));
            qWhole =
                    qWhole.blend(qWhole.sub(1f), qWhole.sub(VectorLanes.ROUNDER).compare(VectorOperators.GT, q));
            qWhole.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 8)
                    .or(iWhole.reinterpretAsInts())
                    .lanewise(VectorOperators.XOR, flip)
                    .convertShape(VectorOperators.I2S, ShortVector.SPECIES_128, 0)
                    .reinterpretAsBytes()
                    .intoArray(bytes, 2 * n);
        }
        return end;
    }
}
