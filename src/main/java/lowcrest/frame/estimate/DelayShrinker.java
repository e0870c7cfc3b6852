package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.ChirpDft;
import lowcrest.dsp.transform.Dft;
import lowcrest.dsp.transform.Fft;

/**
 * Takes the noise out of a frequency response. Mirrored at the band's edge, so that it has no jump, the response goes to the
 * delay domain (a DCT, half a chip to a coefficient). There each coefficient gets the Wiener gain 1 − noise / power, with
 * the power taken from its neighbourhood, or zero if it does not stand out. A flat channel keeps a handful; at high SNR all
 * that matter are kept whole, so there is no error floor.
 */
public final class DelayShrinker {
    private static final int NEIGHBOURS = 2;
    /** Neighbourhood power over the noise that counts as a path, within the prefix and beyond it. */
    private static final double NEAR_THRESHOLD = 2.2;

    private static final double FAR_THRESHOLD = 4;

    private final int subcarriers;
    private final int nearCoefficients;
    private final Dft dft;
    private final Samples delays;
    /** Each coefficient's power, scaled so that white noise keeps its own. */
    private final float[] power;

    private double keptEnergy;
    private double keptDimensions;

    /**
     * For contiguous subcarriers; a power of two is fastest.
     *
     * @param nearCoefficients those that the prefix covers: its share of a block, times the subcarriers
     */
    public DelayShrinker(int subcarriers, int nearCoefficients) {
        this.subcarriers = subcarriers;
        this.nearCoefficients = nearCoefficients;
        dft = Integer.bitCount(subcarriers) == 1 ? new Fft(2 * subcarriers) : new ChirpDft(2 * subcarriers);
        delays = new Samples(2 * subcarriers);
        power = new float[subcarriers];
    }

    public void load(Samples response) {
        for (int k = 0; k < subcarriers; k++) {
            delays.re[k] = response.re[k];
            delays.im[k] = response.im[k];
            delays.re[2 * subcarriers - 1 - k] = response.re[k];
            delays.im[2 * subcarriers - 1 - k] = response.im[k];
        }
        dft.forward(delays);
        float scale = 0.5f / subcarriers;
        for (int m = 0; m < subcarriers; m++) {
            power[m] = delays.power(m) * scale;
        }
        power[0] /= 2;
    }

    /** The noise on a subcarrier of the loaded response, from delays that no channel reaches. */
    double noise() {
        double sum = 0;
        for (int m = subcarriers / 2; m < subcarriers; m++) {
            sum += power[m];
        }
        return sum * 2 / subcarriers;
    }

    /** Applies the gains to the loaded response. */
    public void shrink(double noise) {
        shrink(noise, NEAR_THRESHOLD, FAR_THRESHOLD);
    }

    /** Adds a share of the loaded response's power at each delay. */
    void addPowerTo(float[] total, float share) {
        Arithmetic.addScaled(power, 0, share, total, 0, subcarriers);
    }

    /** Applies gains that follow from the mean power of so many responses, in which a weaker path stands out. */
    void shrinkBy(float[] meanPower, int responses, double noise) {
        System.arraycopy(meanPower, 0, power, 0, subcarriers);
        double chance = 1 / Math.sqrt(responses);
        shrink(noise, 1 + (NEAR_THRESHOLD - 1) * chance, 1 + (FAR_THRESHOLD - 1) * chance);
    }

    private void shrink(double noise, double nearThreshold, double farThreshold) {
        keptEnergy = 0;
        keptDimensions = 0;
        double sum = 0;
        for (int m = 0; m < NEIGHBOURS; m++) {
            sum += power[m];
        }
        for (int m = 0; m < subcarriers; m++) {
            sum += (m + NEIGHBOURS < subcarriers ? power[m + NEIGHBOURS] : 0)
                    - (m > NEIGHBOURS ? power[m - NEIGHBOURS - 1] : 0);
            double floor = noise * (Math.min(m, NEIGHBOURS) + 1 + Math.min(subcarriers - 1 - m, NEIGHBOURS));
            float gain =
                    sum > floor * (m < nearCoefficients ? nearThreshold : farThreshold) ? (float) (1 - floor / sum) : 0;
            keptEnergy += gain * power[m];
            keptDimensions += gain * (2 - gain);
            gain *= 0.5f / subcarriers;
            delays.re[m] *= gain;
            delays.im[m] *= gain;
            if (m > 0) {
                delays.re[2 * subcarriers - m] *= gain;
                delays.im[2 * subcarriers - m] *= gain;
            }
        }
        delays.clear(subcarriers, 1);
    }

    public void store(Samples response) {
        dft.inverse(delays);
        delays.copyTo(0, response, 0, subcarriers);
    }

    double keptEnergy() {
        return keptEnergy;
    }

    /** How many of the noise's dimensions the last shrink took for channel. */
    double keptDimensions() {
        return keptDimensions;
    }
}
