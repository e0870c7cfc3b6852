package lowcrest.channel;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * A tapped delay line with fractional delays, whose mean power gain over the signal's band and over time is 1. Fading taps are held
 * for runs too short for them to move by −55 dB.
 */
final class Multipath {
    private static final int MAX_DELAY_SAMPLES = 4096;
    private static final double MAX_TURN_RAD = 0.006;
    private static final int HOLDS_PER_MOMENT = 16;
    /** What rounding leaves of a sinc at its zeros is less. */
    private static final double LEAST_WEIGHT = 1e-12;

    /** A gain within 0.01 dB of 1 is left, so taps that are already scaled keep their exact values. */
    private static final double GAIN_TOLERANCE = 0.0023;

    /** With less in the band, scaling would blow up the rounding. */
    private static final double LEAST_GAIN = 1e-12;

    private final List<ChannelModel.Ray> rays;
    private final float[][] kernels;
    private final FadingProcess[] fading;
    private final SplittableRandom random;
    private final Samples taps;
    private final Samples line;

    /** The taps that some path reaches. */
    private final int[] liveTaps;

    private final @Nullable ChannelHistory history;
    private final float[] historyTaps;
    private final double sampleRateHz;
    private final int holdSamples;
    private int held;
    private double timeS;
    private boolean frozen;

    Multipath(
            ChannelModel model,
            double dopplerHz,
            double sampleRateHz,
            double rateOverBandwidth,
            int maxCount,
            long seed) {
        int oversample = chipSamples(rateOverBandwidth);
        rays = model.rays();
        random = new SplittableRandom(seed);
        double[] delays = rays.stream()
                .mapToDouble(ray -> ray.delaySamples(sampleRateHz) + ray.delayChips() * oversample)
                .toArray();
        double latest = Arrays.stream(delays).max().orElseThrow();
        if (latest > MAX_DELAY_SAMPLES) {
            throw new BadInput("the channel is " + Math.round(latest) + " samples long at this rate; the limit is "
                    + MAX_DELAY_SAMPLES);
        }
        int margin = model.hasPathsBetweenSamples(sampleRateHz) ? Interpolator.halfWidth(oversample) : 0;
        int length = (int) latest + 2 * margin + 1;
        kernels = new float[delays.length][];
        Arrays.setAll(kernels, n -> Interpolator.kernel(length, length - 1 - margin - delays[n], oversample));
        taps = new Samples(length);
        line = new Samples(length - 1 + maxCount);
        liveTaps = IntStream.range(0, length)
                .filter(t -> Arrays.stream(kernels).anyMatch(kernel -> Math.abs(kernel[t]) > LEAST_WEIGHT))
                .toArray();

        double radPerSample = 2 * Math.PI * dopplerHz / sampleRateHz;
        boolean fades = model.fades(dopplerHz);
        this.sampleRateHz = sampleRateHz;
        history = model.history().orElse(null);
        historyTaps = new float[2 * rays.size()];
        double stillSamples = history != null
                ? history.shortestStepS() * sampleRateHz / HOLDS_PER_MOMENT
                : MAX_TURN_RAD / radPerSample;
        holdSamples = history != null || (fades && radPerSample > 0)
                ? (int) Math.max(8, Math.min(4096, stillSamples)) / 8 * 8
                : Integer.MAX_VALUE;
        fading = new FadingProcess[fades ? rays.size() : 0];
        Arrays.setAll(fading, n -> new FadingProcess(radPerSample * holdSamples));
        scaleToUnitGain(1 / rateOverBandwidth);
        redraw();
        timeS = 0;
        setTaps();
    }

    /** A chip is the whole number of samples that fit in 1/bandwidth. */
    static int chipSamples(double rateOverBandwidth) {
        return (int) (rateOverBandwidth + 1e-9);
    }

    /** Keeps a saved channel at whatever moment it was drawn. */
    void freeze() {
        frozen = true;
    }

    /** Moves to an independent state of the fading, or to any moment of a saved channel. */
    void redraw() {
        redraw(random);
    }

    /** The same from another source, with nothing left in the line. */
    void restart(SplittableRandom source) {
        line.clear(0, taps.capacity() - 1);
        redraw(source);
    }

    /** As they are now, oldest first. */
    Samples taps() {
        return taps;
    }

    /** Filters a run in place. */
    void apply(Samples x, int from, int count) {
        int memory = taps.capacity() - 1;
        x.copyTo(from, line, memory, count);
        for (int done = 0; done < count; ) {
            int run = Math.min(count - done, holdSamples - held);
            Fir.filter(line, done, taps, liveTaps, x, from + done, run);
            done += run;
            held += run;
            if (held == holdSamples) {
                for (FadingProcess process : fading) {
                    process.step();
                }
                timeS += frozen ? 0 : holdSamples / sampleRateHz;
                setTaps();
            }
        }
        line.copyTo(count, line, 0, memory);
    }

    private void scaleToUnitGain(double bandShare) {
        double gain = meanGain(bandShare);
        if (!(gain > LEAST_GAIN)) {
            throw new BadInput("the channel passes no power in the signal's bandwidth");
        } else if (Math.abs(gain - 1) > GAIN_TOLERANCE) {
            for (float[] kernel : kernels) {
                Arithmetic.scale(kernel, 0, (float) (1 / Math.sqrt(gain)), kernel, 0, kernel.length);
            }
        }
    }

    /** Paths that fade independently add in power. Fixed ones add in amplitude, so they can reinforce or cancel each other. */
    private double meanGain(double bandShare) {
        if (history != null) {
            return history.meanGain(bandShare * sampleRateHz);
        } else if (fading.length > 0) {
            return 1;
        }
        setTaps();
        return BandGain.ofTaps(taps, bandShare);
    }

    private void redraw(SplittableRandom source) {
        for (FadingProcess process : fading) {
            process.draw(source);
        }
        if (history != null) {
            timeS = 2 * history.durationS() * source.nextDouble();
        }
        setTaps();
    }

    private void setTaps() {
        held = 0;
        taps.clear(0, taps.capacity());
        if (history != null) {
            history.at(timeS, historyTaps);
        }
        for (int n = 0; n < kernels.length; n++) {
            ChannelModel.Ray ray = rays.get(n);
            double re = fading.length == 0 ? ray.re() : ray.re() * fading[n].gainRe - ray.im() * fading[n].gainIm;
            double im = fading.length == 0 ? ray.im() : ray.re() * fading[n].gainIm + ray.im() * fading[n].gainRe;
            if (history != null) {
                re = historyTaps[2 * n];
                im = historyTaps[2 * n + 1];
            }
            Arithmetic.addScaled(kernels[n], 0, (float) re, taps.re, 0, taps.capacity());
            Arithmetic.addScaled(kernels[n], 0, (float) im, taps.im, 0, taps.capacity());
        }
    }
}
