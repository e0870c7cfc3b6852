package lowcrest.coding.nr;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import lowcrest.dsp.Bounds;
import lowcrest.dsp.VectorLanes;

/** Vector twins of {@link BoxPlus}. Each returns how many values it has done. */
final class VectorBoxPlus {
    private static final VectorSpecies<Short> SHORTS = VectorLanes.SHORTS;

    /** Java 17 stores a vector without boxing it only if it knows the vector's class, which a cast to this tells it. */
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SHORTS).getClass();

    private VectorBoxPlus() {}

    static int combine(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int end = SHORTS.loopBound(count);
        Bounds.check(a, aAt, end);
        Bounds.check(b, bAt, end);
        Bounds.check(out, at, end);
        for (int n = 0; n < end; n += SHORTS.length()) {

            var x = ShortVector.fromArray(SHORTS, a, aAt + n);
            var y = ShortVector.fromArray(SHORTS, b, bAt + n);
            var sum = x.add(y).abs();
            var difference = x.sub(y).abs();
            var nearSum = sum.min(BoxPlus.KNEE);
            var nearDifference = difference.min(BoxPlus.KNEE);
            var correction = nearSum.add(nearDifference)
                    .sub((short) (2 * BoxPlus.KNEE))
                    .mul(nearSum.sub(nearDifference))
                    .add(BoxPlus.HALF)
                    .lanewise(VectorOperators.ASHR, BoxPlus.SHIFT);
            EXACT.cast(sum.sub(difference).lanewise(VectorOperators.ASHR, 1).add(correction))
                    .intoArray(out, at + n);
        }
        return end;
    }

    static int subtract(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int end = SHORTS.loopBound(count);
        Bounds.check(a, aAt, end);
        Bounds.check(b, bAt, end);
        Bounds.check(out, at, end);
        for (int n = 0; n < end; n += SHORTS.length()) {

            EXACT.cast(ShortVector.fromArray(SHORTS, a, aAt + n).sub(ShortVector.fromArray(SHORTS, b, bAt + n)))
                    .intoArray(out, at + n);
        }
        return end;
    }

    static int addTwice(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int end = SHORTS.loopBound(count);
        Bounds.check(a, aAt, end);
        Bounds.check(b, bAt, end);
        Bounds.check(out, at, 2L * count);
        for (int n = 0; n < end; n += SHORTS.length()) {

            var sum = ShortVector.fromArray(SHORTS, a, aAt + n).add(ShortVector.fromArray(SHORTS, b, bAt + n));
            EXACT.cast(sum).intoArray(out, at + n);
            EXACT.cast(sum).intoArray(out, at + count + n);
        }
        return end;
    }

    static int turnSigns(short[] a, int aAt, short[] signs, int count) {
        int end = SHORTS.loopBound(count);
        Bounds.check(a, aAt, end);
        Bounds.check(signs, 0, end);
        for (int n = 0; n < end; n += SHORTS.length()) {
            EXACT.cast(ShortVector.fromArray(SHORTS, a, aAt + n)
                            .lanewise(VectorOperators.XOR, ShortVector.fromArray(SHORTS, signs, n)))
                    .intoArray(signs, n);
        }
        return end;
    }
}
