package lowcrest.waveform;

import java.util.Arrays;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * Equalises a precoded block again, once a decoder has said what its symbols probably were (Tüchler, Singer and Koetter, 2002).
 * With means x̄ of variance v, and each subcarrier's SNR γ, it weights what x̄ does not explain by w = γ/(1 + vγ). A symbol
 * is then x̄ + despread(w·(Y/H − X̄))/w̄, with the noise 1/w̄ − v. As v falls, a fade costs no more than its share of the power.
 */
final class BlockCanceller implements SoftCanceller {
    private static final float LEAST_VARIANCE = 1e-4f;

    private final int subcarriers;
    private final PrecodedWaveform precoder;
    private final Samples heard;
    private final Samples known;
    private final float[] weights;
    private final float[] bandVariances;
    private final Correlator sums = new Correlator();
    private float[] segmentErrors = new float[0];

    BlockCanceller(int subcarriers, PrecodedWaveform precoder) {
        this.subcarriers = subcarriers;
        this.precoder = precoder;
        heard = new Samples(subcarriers);
        known = new Samples(subcarriers);
        weights = new float[subcarriers];
        bandVariances = new float[subcarriers];
    }

    /** Keeps the first equaliser's error, 1/(1 + γ), for one block of a segment of so many. */
    void remember(float[] error, int block, int blocks) {
        if (segmentErrors.length < blocks * subcarriers) {
            segmentErrors = new float[blocks * subcarriers];
        }
        System.arraycopy(error, 0, segmentErrors, block * subcarriers, subcarriers);
    }

    /** A cautious guess. */
    @Override
    public double expectedShare(boolean slow) {
        return 0.3;
    }

    @Override
    public void recall(float[] errors, int at, int count) {
        System.arraycopy(segmentErrors, 0, errors, at, count);
    }

    @Override
    public void cancel(
            SoftSymbols first, float[] errors, Samples means, float[] variances, int count, SoftSymbols out) {
        for (int at = 0; at < count; at += subcarriers) {
            for (int k = 0; k < subcarriers; k++) {
                weights[k] = first.snr[at + k] / (1 + first.snr[at + k]);
            }
            Arithmetic.weight(first.values, at, weights, 0, heard, 0, subcarriers);
            precoder.spread(heard);
            means.copyTo(at, known, 0, subcarriers);
            precoder.spread(known);
            for (int k = 0; k < subcarriers; k += precoder.bandAt(k)) {
                int width = precoder.bandAt(k);
                float variance = (float) (sums.sum(variances, at + k, width) / width);
                Arrays.fill(bandVariances, k, k + width, variance + LEAST_VARIANCE);
            }
            for (int k = 0; k < subcarriers; k++) {
                float gain = 1 - errors[at + k];
                float inverse = 1 / (errors[at + k] + bandVariances[k] * gain);
                heard.re[k] = (heard.re[k] - gain * known.re[k]) * inverse;
                heard.im[k] = (heard.im[k] - gain * known.im[k]) * inverse;
                weights[k] = gain * inverse + Equalizer.LEAST_GAIN;
            }
            precoder.averageOverSymbols(weights);
            precoder.despread(heard);
            for (int k = 0; k < subcarriers; k++) {
                float inverse = 1 / weights[k];
                out.values.re[at + k] = means.re[at + k] + heard.re[k] * inverse;
                out.values.im[at + k] = means.im[at + k] + heard.im[k] * inverse;
                out.snr[at + k] = 1 / Math.max(LEAST_VARIANCE, inverse - bandVariances[k]);
            }
        }
    }
}
