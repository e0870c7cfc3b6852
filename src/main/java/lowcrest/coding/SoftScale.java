package lowcrest.coding;

import java.util.Arrays;

/**
 * Guards a decoder of narrow range against soft bits that are all far too sure, or too timid. Those that could be true
 * near the code's threshold are left as they are. It goes by quantiles, which a few huge values do not move.
 */
final class SoftScale {
    private static final int SAMPLES = 256;

    /** A float's exponent and first two bits, which make bins of about a quarter of an octave. */
    private static final int BIN_SHIFT = 21;

    private static final int BINS = 1 << (31 - BIN_SHIFT);
    private static final float LEAST_MEDIAN = 1.5f;

    private final short[] histogram = new short[BINS];

    /** The factor that keeps the weakest {@code weakShare} of the bits under {@code mostWeak}, and the median of use. */
    float of(float[] soft, int count, double weakShare, float mostWeak) {
        Arrays.fill(histogram, (short) 0);
        int taken = 0;
        int lowest = BINS - 1;
        for (int n = 0, stride = (count / SAMPLES) | 1; n < count; n += stride) {
            float size = Math.abs(soft[n]);
            if (size > 1e-20f && size < 1e20f) {
                int bin = Float.floatToRawIntBits(size) >>> BIN_SHIFT;
                histogram[bin]++;
                lowest = Math.min(lowest, bin);
                taken++;
            }
        }
        if (taken == 0) {
            return 1;
        }
        float raised = Math.max(1, LEAST_MEDIAN / quantile(lowest, taken / 2));
        return Math.min(raised, mostWeak / quantile(lowest, (int) (weakShare * taken)));
    }

    private float quantile(int lowest, int rank) {
        int bin = lowest;
        for (int seen = histogram[bin]; seen <= rank; seen += histogram[bin]) {
            bin++;
        }
        return Float.intBitsToFloat((2 * bin + 1) << (BIN_SHIFT - 1));
    }
}
