package lowcrest.link;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.frame.ChannelState;

/**
 * What the sender expects of the channel, from reports alone. It is never told the Doppler: each report is compared with the
 * one that its frame was planned on, which shows how much the channel moves in one trip round the loop. SNRs are kept as
 * they would be with no back-off.
 */
final class ChannelForecast {
    /** Mean squared change of the unit-power amplitudes; unrelated Rayleigh channels give 0.43. */
    private static final double STALE_SHAPE_CHANGE = 0.2;

    private static final int HISTORY = 256;
    private static final double CHANGE_MEMORY = 24;
    private static final double MEAN_MEMORY = 96;

    private final float[][] amplitudes;
    private final double[] levelsDb = new double[HISTORY];
    private final long[] times = new long[HISTORY];
    private final float[] snr;
    private final float[] marked;
    private final GainPredictor gains;
    private long reports;
    private long comparisons;

    private double meanLevelDb;
    private double levelVariance = 1;
    private double levelChange = 1;
    private double shapeChange;
    private double usualAge = Double.POSITIVE_INFINITY;

    ChannelForecast(int subcarriers) {
        amplitudes = new float[HISTORY][subcarriers];
        snr = new float[subcarriers];
        marked = new float[subcarriers];
        gains = new GainPredictor(subcarriers);
    }

    /** The number of the latest report; −1 before the first. */
    long latest() {
        return reports - 1;
    }

    /** Takes the channel state that the receiver measured on {@code frame}. */
    void learn(ChannelState state, SentFrame frame) {
        int slot = (int) (reports % HISTORY);
        double backoff = Decibels.toPower(frame.backoffDb);
        double total = 0;
        double capacity = 0;
        for (int k = 0; k < snr.length; k++) {
            snr[k] = (float) (backoff * state.gain[k] / state.noise[k]);
            total += snr[k];
            capacity += Math.log1p(snr[k] / 4);
        }
        for (int k = 0; k < snr.length; k++) {
            amplitudes[slot][k] = (float) Math.sqrt(snr[k] * snr.length / total);
        }
        // The flat SNR of equal capacity, at a typical 6 dB of back-off.
        levelsDb[slot] = Decibels.ofPower(Math.expm1(capacity / snr.length));
        times[slot] = frame.endSample;
        gains.learn(snr, frame.basis);
        if (frame.basis >= 0 && reports - frame.basis < HISTORY) {
            compare(slot, (int) (frame.basis % HISTORY));
        }
        reports++;
        meanLevelDb += (levelsDb[slot] - meanLevelDb) / Math.min((double) reports, MEAN_MEMORY);
    }

    /** Whether the latest report's shape will still hold for a frame that ends at this position. */
    boolean isFresh(long endSample) {
        return reports > 0 && shapeChange * ageing(endSample) < STALE_SHAPE_CHANGE;
    }

    /** Writes the latest shape at the expected level, which follows the trend, but falls back to the long-term mean as the report ages. */
    void predict(long endSample, float[] expectedSnr) {
        double usual = 1 / ageing(endSample);
        double toMeanDb = (1 - correlation(endSample)) * (meanLevelDb - levelsDb[(int) (latest() % HISTORY)]);
        double offsetDb = usual * gains.levelChangeDb() + (1 - usual) * toMeanDb;
        Arithmetic.scale(snr, 0, (float) Decibels.toPower(offsetDb), expectedSnr, 0, snr.length);
    }

    /** The standard deviation of that level. */
    double uncertaintyDb(long endSample) {
        double correlation = correlation(endSample);
        return Math.min(
                gains.levelErrorDb(ageing(endSample)), Math.sqrt(levelVariance * (1 - correlation * correlation)));
    }

    /** Writes where each subcarrier is heading, for a loading, and returns the variance of its amplitude. */
    double predictEach(long endSample, float[] expectedSnr) {
        return gains.predict(ageing(endSample), expectedSnr);
    }

    /** Whether the latest shape is this far from the one last marked; if so, it becomes the marked one. */
    boolean markIfMoved(double shapeChange) {
        float[] latest = amplitudes[(int) (latest() % HISTORY)];
        boolean moved = distance(latest, marked) > shapeChange;
        if (moved) {
            System.arraycopy(latest, 0, marked, 0, marked.length);
        }
        return moved;
    }

    private static double distance(float[] a, float[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += (a[k] - b[k]) * (a[k] - b[k]);
        }
        return sum / a.length;
    }

    private void compare(int slot, int basis) {
        double shape = distance(amplitudes[slot], amplitudes[basis]);
        double weight = 1 / Math.min((double) ++comparisons, CHANGE_MEMORY);
        double age = (double) (times[slot] - times[basis]);
        double change = levelsDb[slot] - levelsDb[basis];
        double deviation = levelsDb[slot] - meanLevelDb;
        shapeChange += weight * (shape - shapeChange);
        levelChange += weight * (change * change - levelChange);
        levelVariance += weight * (deviation * deviation - levelVariance);
        usualAge = comparisons == 1 ? age : usualAge + weight * (age - usualAge);
    }

    /** For a level of variance V that changes by D in the mean square, ρ = 1 − D/2V. */
    private double correlation(long endSample) {
        return Math.max(0, 1 - levelChange * ageing(endSample) / (2 * levelVariance + 1e-9));
    }

    /** Over short times a Doppler spectrum makes the mean squared change grow as the age squared. */
    private double ageing(long endSample) {
        double ratio = (double) (endSample - times[(int) (latest() % HISTORY)]) / usualAge;
        return Math.max(1, ratio * ratio);
    }
}
