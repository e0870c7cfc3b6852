package lowcrest.frame;

/** The Golay-Rudin-Shapiro pair. As subcarrier signs, either sequence peaks at most 3 dB above its mean. */
final class Golay {
    private Golay() {}

    /** a[k] = (−1)^(the number of "11" pairs in k); its partner is negated in the upper half. */
    static float[] sequence(int length, boolean partner) {
        float[] signs = new float[length];
        for (int k = 0; k < length; k++) {
            int flips = Integer.bitCount(k & (k >> 1)) + (partner && k >= length / 2 ? 1 : 0);
            signs[k] = flips % 2 == 0 ? 1 : -1;
        }
        return signs;
    }
}
