package lowcrest.channel;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.SpectrumSum;
import lowcrest.dsp.meter.Welch;
import lowcrest.dsp.transform.Fft;

/**
 * A recording that repeats without a click: its end fades out as cos θ over its start, which fades in as sin θ, so noise keeps
 * its power across the join.
 */
public final class RecordedLoop implements Disturbance {
    /** Enough for a fade and a spectrum. */
    public static final int LEAST_SAMPLES = 4096;

    private static final int FADE_SAMPLES = 1024;
    private static final int BINS_IN_BAND = 256;

    private final Samples loop;
    private final int length;
    private final double meanPower;
    private final Spectrum spectrum;
    private final double sampleRateHz;
    private final double bandwidthHz;

    /** Loops the first {@code count} samples, which must not all be zero. It keeps the buffer, and changes its start. */
    public RecordedLoop(Samples recording, int count, double sampleRateHz, double bandwidthHz) {
        this.sampleRateHz = sampleRateHz;
        this.bandwidthHz = bandwidthHz;
        loop = recording;
        length = count - FADE_SAMPLES;
        for (int n = 0; n < FADE_SAMPLES; n++) {
            double angleRad = Math.PI / 2 * (n + 0.5) / FADE_SAMPLES;
            float in = (float) Math.sin(angleRad);
            float out = (float) Math.cos(angleRad);
            loop.re[n] = in * loop.re[n] + out * loop.re[length + n];
            loop.im[n] = in * loop.im[n] + out * loop.im[length + n];
        }
        meanPower = IntStream.range(0, length).mapToDouble(loop::power).sum() / length;
        int bins = Integer.highestOneBit((int) Math.min(length / 2.0, BINS_IN_BAND * sampleRateHz / bandwidthHz));
        SpectrumSum sum = new SpectrumSum(bins);
        new Welch(new Fft(bins), (start, power) -> sum.add(power)).add(loop, 0, length);
        spectrum = sum.mean(sampleRateHz).orElseThrow();
    }

    @Override
    public double shareInBand() {
        return share(new Spectrum.Band(0, bandwidthHz));
    }

    @Override
    public double shareSampled(double shiftHz) {
        double widthHz = sampleRateHz - Math.abs(shiftHz);
        return widthHz > 0 ? share(new Spectrum.Band(-shiftHz / 2, widthHz)) : 0;
    }

    private double share(Spectrum.Band band) {
        return spectrum.power(band) / spectrum.power(new Spectrum.Band(0, sampleRateHz));
    }

    @Override
    public Source start(double power, long seed) {
        float gain = (float) Math.sqrt(power / meanPower);
        return new Source() {
            private int at = new SplittableRandom(seed).nextInt(length);

            @Override
            public void addTo(Samples x, int count) {
                for (int done = 0, run; done < count; done += run) {
                    run = Math.min(count - done, length - at);
                    Arithmetic.addScaled(loop, at, gain, x, done, run);
                    at = (at + run) % length;
                }
            }
        };
    }
}
