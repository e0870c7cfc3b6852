package lowcrest.frame.estimate;

/** Each subcarrier's noise. A few blocks say little about one, so all get the common level unless they stand far above it. */
public final class NoiseLevels {
    private NoiseLevels() {}

    /**
     * Writes the levels, none under {@code least}.
     *
     * @param residual each subcarrier's squared error, summed over the blocks
     * @param free the blocks' worth of noise that fitting the channel has left in it
     */
    public static void pool(float[] residual, int blocks, double free, double least, float[] noise) {
        double outlier = 1 + 4 / Math.sqrt(blocks) + 5.0 / blocks;
        double common = Double.POSITIVE_INFINITY;
        for (int round = 0; round < 4; round++) {
            double sum = 0;
            int count = 0;
            for (float value : residual) {
                if (value <= outlier * common) {
                    sum += value;
                    count++;
                }
            }
            common = sum / Math.max(1, count);
        }
        for (int k = 0; k < residual.length; k++) {
            noise[k] = (float) Math.max(least, (residual[k] > outlier * common ? residual[k] : common) / free);
        }
    }
}
