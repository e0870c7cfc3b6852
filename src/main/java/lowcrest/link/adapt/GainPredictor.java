package lowcrest.link.adapt;

import lowcrest.dsp.Arithmetic;

/**
 * Predicts each subcarrier's amplitude one trip round the feedback loop ahead, from the latest CSI update and the trend of those
 * before it: â = a + c₁·(mean − a) + c₂·trend. The two weights, and the variance of the error, are fitted by least squares to
 * how earlier predictions turned out. Amplitudes are the square roots of SNRs with no back-off.
 */
final class GainPredictor {
    private static final int HISTORY = 256;

    /** The trend is the latest CSI update less a running mean that keeps this share at each one. */
    private static final float TREND_MEMORY = 0.3f;

    private static final double FIT_MEMORY = 48;
    private static final double MEAN_MEMORY = 96;
    private static final double RIDGE = 1e-4;

    /** Until a prediction has been checked, its error is taken as this share of the mean power. */
    private static final double FIRST_ERROR = 0.02;

    private final float[][] amplitudes;
    private final float[][] trends;
    private final float[] smoothed;
    private long updates;
    private long fits;
    private double mean;

    // Means of the products of p = mean − a, the trend t and the change c.
    private double pp;
    private double pt;
    private double tt;
    private double pc;
    private double tc;
    private double cc;

    private double pull;
    private double lead;

    GainPredictor(int subcarriers) {
        amplitudes = new float[HISTORY][subcarriers];
        trends = new float[HISTORY][subcarriers];
        smoothed = new float[subcarriers];
    }

    /**
     * Takes the next CSI update, of a frame that was planned on CSI update {@code basis}, or on none if that is −1.
     *
     * @param frameScale the amplitudes during the frame over those fed back, which are of its end
     */
    void learn(float[] snr, long basis, float frameScale) {
        float[] now = amplitudes[(int) (updates % HISTORY)];
        float[] trend = trends[(int) (updates % HISTORY)];
        double sum = 0;
        for (int k = 0; k < snr.length; k++) {
            now[k] = (float) Math.sqrt(snr[k]);
            trend[k] = updates == 0 ? 0 : now[k] - smoothed[k];
            smoothed[k] = now[k] - TREND_MEMORY * trend[k];
            sum += now[k];
        }
        if (basis >= 0 && updates - basis < HISTORY) {
            fit(amplitudes[(int) (basis % HISTORY)], trends[(int) (basis % HISTORY)], now, frameScale);
        }
        mean += (sum / snr.length - mean) / Math.min((double) ++updates, MEAN_MEMORY);
    }

    /**
     * Writes the predicted SNRs, and returns the variance of their square roots.
     *
     * @param ageing the square of the CSI update's age over its usual one, if that is more than 1
     */
    double predict(double ageing, float[] snr) {
        float[] now = amplitudes[(int) ((updates - 1) % HISTORY)];
        float[] trend = trends[(int) ((updates - 1) % HISTORY)];
        for (int k = 0; k < snr.length; k++) {
            double amplitude = extrapolate(now[k], trend[k]);
            snr[k] = (float) (amplitude * amplitude);
        }
        double error = cc - 2 * (pull * pc + lead * tc) + pull * pull * pp + 2 * pull * lead * pt + lead * lead * tt;
        return ageing * (fits == 0 ? FIRST_ERROR * mean * mean : Math.max(0, error));
    }

    /** The predicted mean amplitude over the latest CSI update's. */
    double levelRatio() {
        float[] now = amplitudes[(int) ((updates - 1) % HISTORY)];
        float[] trend = trends[(int) ((updates - 1) % HISTORY)];
        double latest = 0;
        double predicted = 0;
        for (int k = 0; k < now.length; k++) {
            latest += now[k];
            predicted += extrapolate(now[k], trend[k]);
        }
        return predicted / latest;
    }

    /** Drops the only CSI update so far. */
    void forget() {
        updates = 0;
    }

    /** Before a CSI update that has jumped by this ratio: all that was learnt holds at the new level. */
    void rescale(float ratio) {
        Arithmetic.scale(smoothed, 0, ratio, smoothed, 0, smoothed.length);
        mean *= ratio;
        scaleProducts(ratio * ratio);
    }

    private void fit(float[] then, float[] trend, float[] now, float frameScale) {
        double keep = 1 - 1 / Math.min((double) ++fits, FIT_MEMORY);
        double weight = (1 - keep) / now.length;
        scaleProducts(keep);

        for (int k = 0; k < now.length; k++) {
            double toMean = mean - then[k];
            double change = frameScale * now[k] - then[k];
            pp += weight * toMean * toMean;
            pt += weight * toMean * trend[k];
            tt += weight * trend[k] * trend[k];
            pc += weight * toMean * change;
            tc += weight * trend[k] * change;
            cc += weight * change * change;
        }

        double ridge = RIDGE * mean * mean;
        pull = Math.max(0, Math.min(1, (pc * (tt + ridge) - tc * pt) / ((pp + ridge) * (tt + ridge) - pt * pt)));
        lead = (tc - pull * pt) / (tt + ridge);
    }

    private void scaleProducts(double factor) {
        pp *= factor;
        pt *= factor;
        tt *= factor;
        pc *= factor;
        tc *= factor;
        cc *= factor;
    }

    private double extrapolate(float amplitude, float trend) {
        return Math.max(amplitude / 4, amplitude + pull * (mean - amplitude) + lead * trend);
    }
}
