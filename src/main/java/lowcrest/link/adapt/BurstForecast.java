package lowcrest.link.adapt;

import lowcrest.dsp.Decibels;
import lowcrest.link.wire.Dynamics;

/**
 * What bursts of interference are expected to erase of a frame. They are taken to come at random, so the number in a frame has a Poisson
 * distribution, which a few of its quantiles stand for.
 */
final class BurstForecast {
    /** The chance of each case, from the fewest bursts to the most. */
    static final double[] WEIGHTS = {0.25, 0.25, 0.2, 0.14, 0.09, 0.05, 0.02};

    /** Bursts that hit less of the time than this are left to the outer loop. */
    private static final double LEAST_SHARE = 0.002;

    /** With more in a frame, their number is as good as certain. */
    private static final double MOST_COUNTED = 400;

    /** The share of the frame that is erased in each case. */
    final double[] shares = new double[WEIGHTS.length];

    private double ratePerSample;
    private double lengthSamples;
    private double overNoise = 1;

    void learn(Dynamics dynamics, double sampleRateHz) {
        boolean counts = dynamics.burstShare >= LEAST_SHARE && dynamics.burstRateHz > 0;
        // A burst begins only in time that is free.
        double free = Math.max(0.05, 1 - dynamics.burstShare);
        ratePerSample = counts ? dynamics.burstRateHz / sampleRateHz / free : 0;
        lengthSamples = counts ? -Math.log(free) / ratePerSample : 0;
        overNoise = Decibels.toPower(dynamics.burstOverNoiseDb);
    }

    boolean exists() {
        return ratePerSample > 0;
    }

    /** How many begin in so many samples. */
    double meanCount(double samples) {
        return ratePerSample * samples;
    }

    /** The share of the time that they hit. */
    double meanShare() {
        return -Math.expm1(-ratePerSample * lengthSamples);
    }

    /** What a bit under a burst lacks, if elsewhere it has this SNR. The receiver's measure of strong bursts is low, so it is doubled. */
    double lack(EffectiveSnrMap bits, double snr) {
        return bits.at((float) (snr / (2 * overNoise)));
    }

    /** The chance that no burst spoils so many samples which have no code to protect them. */
    double survival(double samples) {
        return Math.exp(-ratePerSample * (samples + lengthSamples / 2));
    }

    /** Works out the cases for a payload that lasts so long. */
    void predict(double samples) {
        double mean = ratePerSample * (samples + lengthSamples);
        double spared = samples / (samples + lengthSamples);
        double chance = Math.exp(-Math.min(mean, MOST_COUNTED));
        double upTo = chance;
        double before = 0;
        for (int n = 0, count = 0; n < shares.length; before += WEIGHTS[n++]) {
            while (mean < MOST_COUNTED && upTo < before + WEIGHTS[n] / 2) {
                chance *= mean / ++count;
                upTo += chance;
            }
            shares[n] = 1 - Math.pow(spared, mean < MOST_COUNTED ? count : mean);
        }
    }

    /** The share of a payload of so many samples that a code could deliver, at the best rate for it. It predicts for that length. */
    double deliverable(double samples) {
        predict(samples);
        double best = 0;
        double arrives = 0;
        for (int n = 0; n < shares.length; n++) {
            arrives += WEIGHTS[n];
            // No code has a rate under a half, and none comes nearer to the limit than this.
            best = Math.max(best, shares[n] < 0.4 ? arrives * (1 - shares[n] / 0.8) : 0);
        }
        return best;
    }
}
