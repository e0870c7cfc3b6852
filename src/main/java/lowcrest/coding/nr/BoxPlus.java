package lowcrest.coding.nr;

import lowcrest.dsp.Simd;

/**
 * The arithmetic of belief propagation, on runs of soft bits in shorts. The soft bit of the sum of two bits is
 * a ⊞ b = g(a + b) − g(a − b), with g(x) = |x|/2 + ln(1 + e^−|x|). The logarithm is taken as the parabola (3 − |x|)²/12 up to 3,
 * and as 0 beyond, which is within 0.06 of it. No result is larger than the smaller of a and b.
 */
final class BoxPlus {
    /** Where the parabola ends, in steps. */
    static final short KNEE = 128;

    /** Steps to one unit of ln(P(0) / P(1)). */
    static final float STEPS = KNEE / 3f;

    /** Divides by four times the knee. */
    static final int SHIFT = 9;

    static final short HALF = 1 << (SHIFT - 1);

    private BoxPlus() {}

    /** Writes a ⊞ b. The sum of their sizes must fit in a short. */
    static void combine(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int done = Simd.ENABLED ? VectorBoxPlus.combine(a, aAt, b, bAt, out, at, count) : 0;
        for (int n = done; n < count; n++) {
            out[at + n] = of(a[aAt + n], b[bAt + n]);
        }
    }

    static short of(int a, int b) {
        int sum = Math.abs(a + b);
        int difference = Math.abs(a - b);
        int nearSum = Math.min(0, sum - KNEE);
        int nearDifference = Math.min(0, difference - KNEE);
        return (short)
                (((sum - difference) >> 1) + ((nearSum * nearSum - nearDifference * nearDifference + HALF) >> SHIFT));
    }

    /** Writes a − b. */
    static void subtract(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int done = Simd.ENABLED ? VectorBoxPlus.subtract(a, aAt, b, bAt, out, at, count) : 0;
        for (int n = done; n < count; n++) {
            out[at + n] = (short) (a[aAt + n] - b[bAt + n]);
        }
    }

    /** Writes a + b, and the same again after it. */
    static void addTwice(short[] a, int aAt, short[] b, int bAt, short[] out, int at, int count) {
        int done = Simd.ENABLED ? VectorBoxPlus.addTwice(a, aAt, b, bAt, out, at, count) : 0;
        for (int n = done; n < count; n++) {
            out[at + n] = (short) (a[aAt + n] + b[bAt + n]);
            out[at + count + n] = out[at + n];
        }
    }

    /** Turns the sign of each of {@code signs} whose value in a is negative. Their other bits mean nothing. */
    static void turnSigns(short[] a, int aAt, short[] signs, int count) {
        int done = Simd.ENABLED ? VectorBoxPlus.turnSigns(a, aAt, signs, count) : 0;
        for (int n = done; n < count; n++) {
            signs[n] = (short) (signs[n] ^ a[aAt + n]);
        }
    }
}
