package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * The long-term mean of the stream, by a scalar Kalman filter on the means of short runs. A run counts in inverse proportion
 * to its power, so a quiet gap settles the estimate at once. A step, as after a gain change, restarts it once two runs agree.
 * So a far sender's carrier leak, which keeps turning, does not. Nor does a step to exact zeros, since a squelch or a filled gap says nothing about the radio.
 */
public final class DcTracker {
    /** A run's mean is as noisy as one of this many chips. */
    static final int RUN_CHIPS = 256;

    /** Gives a memory of about a thousand runs. */
    private static final double DRIFT = 1e-6;
    /** Squared surprise, in variances, that chance reaches once in 10¹³ runs. */
    private static final double STEP = 30;
    /** Small steps show in the surprise averaged over about this many runs. */
    private static final double TREND_RUNS = 32;
    /** A run is muted if one sample in so many is exactly zero. */
    private static final int MUTED_SHARE = 16;

    private final Correlator sums = new Correlator();
    private double re;
    private double im;
    private double variance = Double.POSITIVE_INFINITY;
    private double trendRe;
    private double trendIm;

    // The mean of the run before, and its variance.
    private double lastRe;
    private double lastIm;
    private double lastVariance;

    /** Takes in one run; false, with nothing learned, if it holds a value that is not finite. */
    boolean update(Samples x, int from, int count) {
        double power = sums.energyAndSum(x, from, count) / count;
        if (!Double.isFinite(power)) {
            return false;
        }
        double meanRe = sums.re() / count;
        double meanIm = sums.im() / count;
        double runVariance =
                Math.max(power - meanRe * meanRe - meanIm * meanIm, 1e-6 * power + Float.MIN_NORMAL) / RUN_CHIPS;
        double deviation = Math.sqrt(variance + runVariance);
        double surpriseRe = (meanRe - re) / deviation;
        double surpriseIm = (meanIm - im) / deviation;
        boolean jumped = surpriseRe * surpriseRe + surpriseIm * surpriseIm > STEP;
        boolean steady =
                Math.pow(meanRe - lastRe, 2) + Math.pow(meanIm - lastIm, 2) < STEP * (runVariance + lastVariance);
        lastRe = meanRe;
        lastIm = meanIm;
        lastVariance = runVariance;
        if (jumped && (!steady || isMuted(x, from, count))) {
            return true;
        }
        trendRe += (surpriseRe - trendRe) / TREND_RUNS;
        trendIm += (surpriseIm - trendIm) / TREND_RUNS;
        boolean stepped = jumped || (trendRe * trendRe + trendIm * trendIm) * 2 * TREND_RUNS > STEP;
        double gain = 1;
        if (stepped || variance == Double.POSITIVE_INFINITY) {
            trendRe = 0;
            trendIm = 0;
        } else {
            gain = variance / (variance + runVariance);
        }
        re += gain * (meanRe - re);
        im += gain * (meanIm - im);
        variance = (gain + DRIFT) * runVariance;
        return true;
    }

    /** Follows the DC of these samples and subtracts it in place, for a stream that is to be shifted before it is received. */
    public void remove(Samples x, int from, int count) {
        for (int at = from; at + RUN_CHIPS <= from + count; at += RUN_CHIPS) {
            update(x, at, RUN_CHIPS);
        }
        Arithmetic.affine(x, from, 1, 0, 0, 1, -re(), -im(), x, from, count);
    }

    /** Holds the sum of the last run. */
    Correlator lastSum() {
        return sums;
    }

    float re() {
        return (float) re;
    }

    float im() {
        return (float) im;
    }

    private static boolean isMuted(Samples x, int from, int count) {
        int zeros = 0;
        for (int n = from; n < from + count; n++) {
            zeros += x.re[n] == 0 && x.im[n] == 0 ? 1 : 0;
        }
        return zeros >= count / MUTED_SHARE;
    }
}
