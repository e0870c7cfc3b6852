package lowcrest.channel;

import java.util.Arrays;
import java.util.SplittableRandom;
import lowcrest.dsp.Samples;

/**
 * One draw of Rayleigh paths a sample apart, y[n] = Σ h[k][n]·x[n − k], whose gains move at every sample. It is for Doppler
 * too fast for {@link Multipath}'s held taps. The whole history is kept, so that many bursts can meet the same fades.
 */
public final class FastFading {
    private final Samples[] paths;

    /** The paths' mean powers are scaled to a total of 1. */
    public FastFading(double[] pathPowers, double dopplerCyclesPerSample, int samples, SplittableRandom random) {
        double total = Arrays.stream(pathPowers).sum();
        paths = new Samples[pathPowers.length];
        for (int delay = 0; delay < paths.length; delay++) {
            double amplitude = Math.sqrt(pathPowers[delay] / total);
            FadingProcess fading = new FadingProcess(2 * Math.PI * dopplerCyclesPerSample);
            fading.draw(random);
            paths[delay] = new Samples(samples);
            for (int n = 0; n < samples; n++, fading.step()) {
                paths[delay].re[n] = (float) (amplitude * fading.gainRe);
                paths[delay].im[n] = (float) (amplitude * fading.gainIm);
            }
        }
    }

    /** Filters a whole buffer in place, from the history's start, for a receiver that is timed to the path of a given delay. */
    public void apply(Samples x, int timingSamples) {
        int memory = paths.length - 1;
        Samples line = new Samples(memory + x.capacity() + timingSamples);
        x.copyTo(0, line, memory, x.capacity());
        for (int n = 0; n < x.capacity(); n++) {
            float re = 0;
            float im = 0;
            for (int delay = 0; delay <= memory; delay++) {
                int from = memory + n + timingSamples - delay;
                Samples path = paths[delay];
                re += path.re[n] * line.re[from] - path.im[n] * line.im[from];
                im += path.re[n] * line.im[from] + path.im[n] * line.re[from];
            }
            x.re[n] = re;
            x.im[n] = im;
        }
    }

    /** Writes the response at one instant, for so many subcarriers across the sample rate, lowest frequency first. */
    public void response(int sample, int subcarriers, Samples out, int at) {
        out.clear(at, subcarriers);
        for (int m = 0; m < subcarriers; m++) {
            for (int delay = 0; delay < paths.length; delay++) {
                double angle = -2 * Math.PI * ((double) m / subcarriers - 0.5) * delay;
                float re = paths[delay].re[sample];
                float im = paths[delay].im[sample];
                out.re[at + m] += (float) (re * Math.cos(angle) - im * Math.sin(angle));
                out.im[at + m] += (float) (re * Math.sin(angle) + im * Math.cos(angle));
            }
        }
    }
}
