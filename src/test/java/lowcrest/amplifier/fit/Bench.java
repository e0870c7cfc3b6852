package lowcrest.amplifier.fit;

import java.util.Arrays;
import java.util.SplittableRandom;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/**
 * A loop of tones through an amplifier with AM/PM and memory. Both have a value at any time, so a recording with any clock is made
 * with no interpolating.
 *
 * @param centre the channel's, in cycles a sample
 */
record Bench(int period, double oversample, double centre, long seed) {
    private static final int TONES = 100;

    Samples input() {
        return tones(period, 0, 1);
    }

    /** What a recorder gets whose clock is fast by {@code ppm}, with the input's start {@code delay} samples in. */
    Samples output(int count, double delay, double ppm, double cyclesPerSample, double snrDb) {
        double step = 1 / (1 + 1e-6 * ppm);
        Samples now = tones(count, -delay * step, step);
        Samples before = tones(count, -delay * step - 1, step);
        Samples y = new Samples(count);
        for (int n = 0; n < count; n++) {
            double power = now.power(n);
            double gain = Math.pow(1 + power * power / 0.4, -0.25);
            double re = gain * Math.cos(0.4 * power);
            double im = gain * Math.sin(0.4 * power);
            double echo = 0.08 - 0.05 * before.power(n);
            y.re[n] = (float) (re * now.re[n] - im * now.im[n] - echo * before.im[n]);
            y.im[n] = (float) (re * now.im[n] + im * now.re[n] + echo * before.re[n]);
        }
        new Mixer().mix(y, 0, count, 1, 2 * Math.PI * cyclesPerSample * step);
        new GaussianNoise(seed).add(y, 0, count, Signals.meanPower(y) * Decibels.toPower(-snrDb));
        return y;
    }

    /** With so many samples lost at one place, or repeated if that is negative. */
    static Samples slipped(Samples y, int at, int lost) {
        Samples out = new Samples(y.capacity() - lost);
        y.copyTo(0, out, 0, at);
        y.copyTo(at + lost, out, at, out.capacity() - at);
        return out;
    }

    private Samples tones(int count, double firstTime, double step) {
        SplittableRandom random = new SplittableRandom(seed);
        Samples x = new Samples(count);
        Samples one = new Samples(count);
        Mixer mixer = new Mixer();
        for (int tone = 0; tone < TONES; tone++) {
            double radPerSample =
                    2 * Math.PI * Math.rint(period * (centre + (random.nextDouble() - 0.5) / oversample)) / period;
            one.clear(0, count);
            Arrays.fill(one.re, (float) (0.3 / Math.sqrt(TONES)));
            mixer.mix(one, 0, count, random.nextDouble(2 * Math.PI) + radPerSample * firstTime, radPerSample * step);
            Arithmetic.addScaled(one, 0, 1, x, 0, count);
        }
        return x;
    }
}
