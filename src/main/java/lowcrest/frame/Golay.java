package lowcrest.frame;

import java.util.stream.IntStream;

/**
 * Golay sequences (Davis and Jedwab, 1999): sign k is −1 to the number of neighbouring ones along a path through the bits of k.
 * As subcarrier signs, any such sequence peaks at most 3 dB above its mean.
 */
final class Golay {
    private Golay() {}

    /** The path 0, 1, 2, ...: the Rudin-Shapiro sequence. */
    static float[] straight(int length) {
        return along(IntStream.range(0, Integer.numberOfTrailingZeros(length)).toArray());
    }

    /** The path 0, 2, 4, ... and then 1, 3, 5, ... */
    static float[] skipping(int length) {
        int bits = Integer.numberOfTrailingZeros(length);
        int evens = (bits + 1) / 2;
        return along(IntStream.range(0, bits)
                .map(n -> n < evens ? 2 * n : 2 * (n - evens) + 1)
                .toArray());
    }

    private static float[] along(int[] path) {
        float[] signs = new float[1 << path.length];
        for (int k = 0; k < signs.length; k++) {
            int pairs = 0;
            for (int n = 1; n < path.length; n++) {
                pairs += (k >> path[n - 1]) & (k >> path[n]) & 1;
            }
            signs[k] = pairs % 2 == 0 ? 1 : -1;
        }
        return signs;
    }
}
