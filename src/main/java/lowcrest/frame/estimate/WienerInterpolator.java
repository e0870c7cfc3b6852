package lowcrest.frame.estimate;

/**
 * The least-squares weights that give a fading channel between its training blocks (Hoeher, Kaiser and Robertson, 1997). It takes the
 * Doppler spectrum as flat up to a limit, which does nearly as well as the true one for any spectrum within that limit.
 */
public final class WienerInterpolator {
    /** So many of the nearest training blocks are used. */
    public static final int TAPS = 6;

    /** The flat spectrum is so much wider than the largest shift, which has been measured only roughly. */
    private static final double WIDTH = 1.15;

    private static final double LEAST_NOISE = 3e-5;

    /** The Cholesky factor of the blocks' covariance. */
    private final double[][] factor = new double[TAPS][TAPS];

    private final double[] times = new double[TAPS];
    private final double[] weights = new double[TAPS];
    private double radPerSample;
    private int count;

    /**
     * Takes the training blocks that start at {@code starts[from]} and after.
     *
     * @param spreadRadPerSample 2π times the largest Doppler shift
     * @param noise in a block's response, over the channel's power
     */
    public void set(int[] starts, int from, int count, double spreadRadPerSample, double noise) {
        this.count = count;
        radPerSample = WIDTH * spreadRadPerSample;
        for (int i = 0; i < count; i++) {
            times[i] = starts[from + i];
            for (int j = 0; j <= i; j++) {
                double sum = correlation(times[i] - times[j]) + (i == j ? noise + LEAST_NOISE : 0);
                for (int k = 0; k < j; k++) {
                    sum -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(sum) : sum / factor[j][j];
            }
        }
    }

    /** Works out the weights for a block that starts at this time, and returns their squared error over the channel's power. */
    public double aim(double start) {
        double error = 1;
        for (int i = 0; i < count; i++) {
            double sum = correlation(start - times[i]);
            for (int k = 0; k < i; k++) {
                sum -= factor[i][k] * weights[k];
            }
            weights[i] = sum / factor[i][i];
            error -= weights[i] * weights[i];
        }
        for (int i = count - 1; i >= 0; i--) {
            for (int k = i + 1; k < count; k++) {
                weights[i] -= factor[k][i] * weights[k];
            }
            weights[i] /= factor[i][i];
        }
        return Math.max(0, error);
    }

    float weight(int tap) {
        return (float) weights[tap];
    }

    private double correlation(double lag) {
        double x = radPerSample * lag;
        return Math.abs(x) < 1e-9 ? 1 : Math.sin(x) / x;
    }
}
