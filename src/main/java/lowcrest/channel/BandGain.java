package lowcrest.channel;

import java.util.stream.IntStream;
import lowcrest.dsp.Samples;

/**
 * The mean of |H(f)|² over a band about the centre. For taps h, and a band that is the share b of their rate, it is
 * Σ h[s]·h*[t]·sinc(b·(s − t)). That is the sum of the taps' powers only if they lie whole multiples of 1/bandwidth apart.
 */
final class BandGain {
    private BandGain() {}

    static double ofTaps(Samples taps, double share) {
        int[] live = IntStream.range(0, taps.capacity())
                .filter(t -> taps.power(t) > 0)
                .toArray();
        double[] correlation = new double[live.length == 0 ? 1 : live[live.length - 1] - live[0] + 1];
        for (int i = 0; i < live.length; i++) {
            for (int j = i; j < live.length; j++) {
                correlation[live[j] - live[i]] +=
                        (double) taps.re[live[i]] * taps.re[live[j]] + (double) taps.im[live[i]] * taps.im[live[j]];
            }
        }
        return ofCorrelation(correlation, share);
    }

    /** From the real part of the taps' autocorrelation, at each lag from 0. */
    static double ofCorrelation(double[] correlation, double share) {
        double gain = correlation[0];
        for (int lag = 1; lag < correlation.length; lag++) {
            double angleRad = Math.PI * share * lag;
            gain += 2 * correlation[lag] * (angleRad == 0 ? 1 : Math.sin(angleRad) / angleRad);
        }
        return gain;
    }
}
