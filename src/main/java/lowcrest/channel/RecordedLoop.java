package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import lowcrest.dsp.Spectrum;
import lowcrest.dsp.Welch;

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
    private final double meanPower;
    private final double shareInBand;

    /** Takes the first {@code count} samples, which must not all be zero. */
    public RecordedLoop(Samples recording, int count, double sampleRateHz, double bandwidthHz) {
        int length = count - FADE_SAMPLES;
        loop = Signals.slice(recording, 0, length);
        for (int n = 0; n < FADE_SAMPLES; n++) {
            double angleRad = Math.PI / 2 * (n + 0.5) / FADE_SAMPLES;
            float in = (float) Math.sin(angleRad);
            float out = (float) Math.cos(angleRad);
            loop.re[n] = in * recording.re[n] + out * recording.re[length + n];
            loop.im[n] = in * recording.im[n] + out * recording.im[length + n];
        }
        meanPower = Signals.meanPower(loop);
        int bins = Integer.highestOneBit((int) Math.min(length / 2.0, BINS_IN_BAND * sampleRateHz / bandwidthHz));
        Spectrum spectrum = Welch.spectrum(loop, 0, length, bins, sampleRateHz);
        shareInBand =
                spectrum.power(new Spectrum.Band(0, bandwidthHz)) / spectrum.power(new Spectrum.Band(0, sampleRateHz));
    }

    @Override
    public double shareInBand() {
        return shareInBand;
    }

    @Override
    public Source start(double power, long seed) {
        float gain = (float) Math.sqrt(power / meanPower);
        return new Source() {
            private int at = new SplittableRandom(seed).nextInt(loop.capacity());

            @Override
            public void addTo(Samples x, int count) {
                for (int done = 0, length; done < count; done += length) {
                    length = Math.min(count - done, loop.capacity() - at);
                    Arithmetic.addScaled(loop, at, gain, x, done, length);
                    at = (at + length) % loop.capacity();
                }
            }
        };
    }
}
