package lowcrest.link.adapt;

import java.util.Arrays;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.frame.estimate.ChannelState;

/**
 * What the sender expects of the channel, from feedback alone. Each CSI update is compared with the
 * one that its frame was planned on, which shows how much the channel moves in one trip round the loop. SNRs are kept as
 * they would be with no back-off. A level is the square root of the flat SNR with the same capacity.
 */
final class ChannelForecast {

    /** A fresh level is being followed if the forecast's squared error is under this share of its variance. */
    private static final double FOLLOWED_SHARE = 0.5;

    /** Capacity is taken at a typical 6 dB of back-off. */
    private static final double TYPICAL_BACKOFF = 4;

    /** What a CSI update's level is off by, as a share, even on a still channel. */
    private static final double MEASURING_ERROR = 0.013;

    /** A level that changes by this factor between two CSI updates, and by so many usual changes, has not faded but jumped. */
    private static final double JUMP_RATIO = 2;

    private static final double SURE_JUMP_RATIO = 3.5;
    private static final double JUMP_DEVIATIONS = 4;
    private static final double SLOW_STEP_SHARE = 0.3;

    /** Fading alone can take a level anywhere once its largest Doppler shift has turned by this much. */
    private static final double FADE_RAD = 0.7;

    /** A level is doubted by this share at the start, and for so many reports after a jump, which keeps those frames short. */
    private static final double UNTRIED_ERROR = 0.1;

    private static final int UNTRIED_REPORTS = 3;

    private static final int HISTORY = 256;
    private static final int MIXED_REPORTS = 32;
    private static final double CHANGE_MEMORY = 32;
    private static final double MEAN_MEMORY = 96;

    /** Once the last few forecasts have erred by less than this share, the channel is calm, and older errors are forgotten. */
    private static final double CALM_ERROR = 0.02;

    private static final double RECENT_MEMORY = 2.5;

    /** A level that has varied by less than this share does not fade. */
    private static final double STILL_SPREAD = 0.08;

    /** Each CSI update's amplitudes, at unit power, and its mean SNR over its level's. */
    private final float[][] amplitudes;

    private final double[] lifts = new double[HISTORY];
    private final double[] levels = new double[HISTORY];
    private final long[] times = new long[HISTORY];
    private final float[] snr;
    private final float[] marked;
    private final PolicyTuning tuning;
    private final GainPredictor gains;
    private final Correlator sums = new Correlator();
    private double spreadRadPerSample;
    private long updates;
    private long comparisons;

    /** Whether all that is known comes from a probe, which is short, and may be heard before the receiver has settled. */
    private boolean onlyProbed;

    /** The first CSI update since the last jump. */
    private long epoch;

    private double frameLevel;
    private double meanLevel;
    private double levelVariance;
    private double stepVariance;
    private double errorVariance;
    private double recentErrorVariance;
    private double shapeChange;
    private double usualAge = Double.POSITIVE_INFINITY;

    ChannelForecast(int subcarriers, PolicyTuning tuning) {
        this.tuning = tuning;
        amplitudes = new float[HISTORY][subcarriers];
        snr = new float[subcarriers];
        marked = new float[subcarriers];
        gains = new GainPredictor(subcarriers);
    }

    /** Takes the largest Doppler shift. */
    void learnMotion(double radPerSample) {
        spreadRadPerSample = radPerSample;
    }

    /** The number of the latest CSI update; −1 before the first. */
    long latest() {
        return updates - 1;
    }

    /** The CSI update that a frame planned now can be judged against; −1 if there is none, or it will be forgotten. */
    long basis() {
        return onlyProbed ? -1 : latest();
    }

    /** How long ago the frame of the latest CSI update ended; 0 before the first. */
    double ageSamples(long nowSamples) {
        return updates == 0 ? 0 : (double) (nowSamples - times[slot(latest())]);
    }

    /** Whether the channel has jumped since this frame was planned. */
    boolean hasJumpedSince(SentFrame frame) {
        return frame.basis < epoch;
    }

    /** The level during the frame that the latest CSI update speaks of. */
    double frameLevelDb() {
        return 2 * Decibels.ofPower(frameLevel);
    }

    /** How far that is from the CSI update itself, which is of the frame's end. */
    double driftDb() {
        return Math.abs(2 * Decibels.ofPower(frameLevel / levels[slot(latest())]));
    }

    /** Takes the channel state that the receiver measured on {@code frame}, whose training was sent at this power. */
    void learn(ChannelState state, boolean spansFrame, SentFrame frame, double trainingDb) {
        if (onlyProbed) {
            forget();
        }
        onlyProbed = updates == 0 && frame.payloadBytes == 0;
        int slot = slot(updates);
        double level = take(state, Decibels.toPower(-trainingDb), slot);
        times[slot] = frame.endSample;
        frameLevel = level;
        if (updates > 0) {
            double last = levels[slot(updates - 1)];
            double step = level - last;
            boolean mayHaveFaded = levelVariance > square(STILL_SPREAD * meanLevel)
                    && spreadRadPerSample * (double) (times[slot] - times[slot(updates - 1)]) > FADE_RAD;
            if (!mayHaveFaded && isJump(level, last)) {
                jump(level / last);
            } else {
                stepVariance += (step * step - stepVariance) / Math.min((double) updates, CHANGE_MEMORY);
                frameLevel -= !spansFrame && times[slot(updates - 1)] == frame.startSample ? step / 2 : 0;
            }
        }
        boolean comparable = frame.basis >= epoch && updates - frame.basis < HISTORY;
        gains.learn(snr, comparable ? frame.basis : -1, (float) (frameLevel / level));
        if (comparable) {
            compare(slot, frame);
        }
        double weight = 1 / Math.min((double) ++updates, MEAN_MEMORY);
        meanLevel += weight * (level - meanLevel);
        levelVariance += weight * ((level - meanLevel) * (level - meanLevel) - levelVariance);
    }

    /** Fills in the channel's part of the forecast for a frame that ends at this position. */
    void predict(long endSample, FrameForecast forecast) {
        if (updates == 0) {
            guess(forecast);
            return;
        }
        double ageing = ageing(endSample);
        double variance = comparisons == 0 ? square(UNTRIED_ERROR * meanLevel) : errorVariance * ageing;
        double latest = levels[slot(latest())];
        // As a CSI update ages past its usual age, its worth falls to that of the long-term mean.
        double kept = Math.max(0, 1 - errorVariance * (ageing - 1) / (levelVariance + Double.MIN_NORMAL));
        double level = meanLevel + kept * (latest * gains.levelRatio() - meanLevel);
        if (ageing > 1 && comparisons > 0) {
            variance = Math.min(variance, Math.max(errorVariance, levelVariance));
        }
        if (epoch > 0 && updates - epoch <= UNTRIED_REPORTS) {
            variance = Math.max(variance, square(UNTRIED_ERROR * level));
        }
        forecast.levelDb = 2 * Decibels.ofPower(level);
        forecast.longTermPeakSnr = square(meanLevel) * lifts[slot(latest())];
        forecast.doubt =
                Math.sqrt(Math.max(variance / (level * level) - square(MEASURING_ERROR), square(MEASURING_ERROR / 2)));
        double turnRad = spreadRadPerSample * (double) (endSample - times[slot(latest())]);
        forecast.fresh =
                shapeChange * ageing < tuning.get(Knob.STALE_SHAPE_CHANGE) && turnRad < tuning.get(Knob.STALE_RAD);
        forecast.followed = turnRad < tuning.get(Knob.FOLLOWED_RAD)
                || (forecast.fresh && errorVariance < FOLLOWED_SHARE * levelVariance);
        forecast.still = forecast.doubt < CALM_ERROR && levelVariance < square(STILL_SPREAD * meanLevel);
        // A stale shape says only what kind of channel this is, and a mixture of many says that better.
        long mixed = forecast.fresh ? 1 : Math.min(updates, MIXED_REPORTS);
        for (int k = 0; k < snr.length; k++) {
            int slot = slot(latest() - k % mixed);
            forecast.peakSnr[k] = (float) (square(level * amplitudes[slot][k]) * lifts[slot]);
        }
        forecast.meanPeakSnr = sums.sum(forecast.peakSnr, 0, snr.length) / snr.length;
        if (forecast.fresh) {
            forecast.eachVariance = gains.predict(ageing, forecast.eachPeakSnr);
        }
    }

    private void forget() {
        updates = 0;
        gains.forget();
    }

    /** With no CSI at all, the channel is taken to be flat and strong. */
    private void guess(FrameForecast forecast) {
        forecast.meanPeakSnr = tuning.get(Knob.FIRST_SNR);
        Arrays.fill(forecast.peakSnr, (float) forecast.meanPeakSnr);
        forecast.levelDb = Decibels.ofPower(forecast.meanPeakSnr);
        forecast.doubt = UNTRIED_ERROR;
    }

    /** Whether the latest shape is this far from the one last marked; if so, it becomes the marked one. */
    boolean markIfMoved(double shapeChange) {
        float[] latest = amplitudes[slot(latest())];
        boolean moved = distance(latest, marked) > shapeChange;
        if (moved) {
            System.arraycopy(latest, 0, marked, 0, marked.length);
        }
        return moved;
    }

    private double take(ChannelState state, double scale, int slot) {
        double total = 0;
        double capacity = 0;
        for (int k = 0; k < snr.length; k++) {
            snr[k] = (float) (scale * state.gain[k] / state.noise[k]);
            total += snr[k];
            capacity += Math.log1p(snr[k] / TYPICAL_BACKOFF);
        }
        for (int k = 0; k < snr.length; k++) {
            amplitudes[slot][k] = (float) Math.sqrt(snr[k] * snr.length / total);
        }
        levels[slot] = Math.sqrt(TYPICAL_BACKOFF * Math.expm1(capacity / snr.length));
        lifts[slot] = total / snr.length / square(levels[slot]);
        return levels[slot];
    }

    /** Slow fading moves in steps like those just before, so there a jump need only stand out from them. */
    private boolean isJump(double level, double last) {
        if (updates - epoch <= 2) {
            return false;
        }
        double ratio = Math.max(level / last, last / level);
        double before = levels[slot(updates - 2)];
        double recent = Math.max(square(last - before), square(before - levels[slot(updates - 3)]));
        boolean slow = stepVariance < SLOW_STEP_SHARE * levelVariance;
        double usual = slow && ratio > SURE_JUMP_RATIO ? Math.min(stepVariance, recent) / 3 : stepVariance;
        return ratio > JUMP_RATIO && square(level - last) > square(JUMP_DEVIATIONS) * usual;
    }

    /** The channel goes on as it did, at another level: an attenuator, a door, or an interferer has come or gone. */
    private void jump(double ratio) {
        epoch = updates;
        meanLevel *= ratio;
        levelVariance *= ratio * ratio;
        stepVariance *= ratio * ratio;
        errorVariance *= ratio * ratio;
        recentErrorVariance *= ratio * ratio;
        gains.rescale((float) ratio);
    }

    private void compare(int slot, SentFrame frame) {
        double weight = 1 / Math.min((double) ++comparisons, CHANGE_MEMORY);
        double age = (double) (times[slot] - times[slot(frame.basis)]);
        double error = frameLevel - Decibels.toAmplitude(frame.forecastLevelDb);
        shapeChange += weight * (distance(amplitudes[slot], amplitudes[slot(frame.basis)]) - shapeChange);
        errorVariance += weight * (error * error - errorVariance);
        recentErrorVariance += Math.max(weight, 1 / RECENT_MEMORY) * (error * error - recentErrorVariance);
        if (recentErrorVariance < square(CALM_ERROR * frameLevel)) {
            errorVariance = Math.min(errorVariance, 2 * recentErrorVariance);
        }
        usualAge = comparisons == 1 ? age : usualAge + weight * (age - usualAge);
    }

    /** Over short times a Doppler spectrum makes the mean squared change grow as the age squared. */
    private double ageing(long endSample) {
        return Math.max(1, square((double) (endSample - times[slot(latest())]) / usualAge));
    }

    private static double distance(float[] a, float[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += square(a[k] - b[k]);
        }
        return sum / a.length;
    }

    private static int slot(long fedBack) {
        return (int) (fedBack % HISTORY);
    }

    private static double square(double value) {
        return value * value;
    }
}
