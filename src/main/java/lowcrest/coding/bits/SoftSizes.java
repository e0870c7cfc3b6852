package lowcrest.coding.bits;

import java.util.Arrays;

/** Quantiles of the sizes of soft bits, from a sample of them. A few huge values do not move these, as they would a mean. */
public final class SoftSizes {
    private static final int SAMPLES = 256;

    /** A float's exponent and first two bits, which make bins of about a quarter of an octave. */
    private static final int BIN_SHIFT = 21;

    private static final int BINS = 1 << (31 - BIN_SHIFT);

    private final short[] histogram = new short[BINS];
    private int taken;
    private int lowest;

    /** Erased bits, of size 0, are left out. */
    public void sample(float[] soft, int count) {
        Arrays.fill(histogram, (short) 0);
        taken = 0;
        lowest = BINS - 1;
        for (int n = 0, stride = (count / SAMPLES) | 1; n < count; n += stride) {
            float size = Math.abs(soft[n]);
            if (size > 1e-30f && size < 1e30f) {
                int bin = Float.floatToRawIntBits(size) >>> BIN_SHIFT;
                histogram[bin]++;
                lowest = Math.min(lowest, bin);
                taken++;
            }
        }
    }

    /** The size that this share of the bits are under; 1 if all are erased. */
    public float quantile(double share) {
        if (taken == 0) {
            return 1;
        }
        int rank = (int) (share * taken);
        int bin = lowest;
        for (int seen = histogram[bin]; seen <= rank; seen += histogram[bin]) {
            bin++;
        }
        return Float.intBitsToFloat((2 * bin + 1) << (BIN_SHIFT - 1));
    }
}
