package lowcrest.api;

import java.util.Objects;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;

/** A buffer of complex samples, split into I and Q, where 1.0 is the converter's full scale. */
public final class Iq {
    /** One period of the spectrum that ACLR is read from, twice. */
    private static final int MIN_ACLR_SAMPLES = 2048;

    final Samples samples;

    Iq(Samples samples) {
        this.samples = samples;
    }

    /** Returns a buffer of so many zeros. */
    public static Iq zeros(int size) {
        if (size < 0) {
            throw new BadInput("a buffer cannot have " + size + " samples");
        }
        return new Iq(new Samples(size));
    }

    /** Returns a buffer with a copy of these samples. */
    public static Iq copyOf(float[] re, float[] im) {
        if (re.length != im.length) {
            throw new BadInput("I has " + re.length + " samples, and Q has " + im.length);
        }
        Iq copy = zeros(re.length);
        System.arraycopy(re, 0, copy.re(), 0, re.length);
        System.arraycopy(im, 0, copy.im(), 0, im.length);
        return copy;
    }

    /** Returns the number of samples. */
    public int size() {
        return samples.capacity();
    }

    /** Returns the buffer's own array of I, to read or write. */
    public float[] re() {
        return samples.re;
    }

    /** Returns the buffer's own array of Q, to read or write. */
    public float[] im() {
        return samples.im;
    }

    /** Returns a copy of {@code count} samples. */
    public Iq copy(int from, int count) {
        Objects.checkFromIndexSize(from, count, size());
        Iq copy = zeros(count);
        samples.copyTo(from, copy.samples, 0, count);
        return copy;
    }

    /** Returns the mean power, where 0 is a complex tone of amplitude 1. */
    public double powerDbfs() {
        return Signals.powerDbfs(samples);
    }

    /** Returns the peak power over the mean of the whole buffer. Silence raises it, and peaks between samples are not seen. */
    public double paprDb() {
        return Signals.paprDb(samples);
    }

    /**
     * Returns the power in a channel at the centre over that in the worse of its neighbours, 1.1 bandwidths away.
     *
     * @throws IllegalArgumentException with under 2048 samples, or a sample rate under 3.2 bandwidths
     */
    public double aclrDb(double bandwidthHz, double sampleRateHz) {
        double share = bandwidthHz / sampleRateHz;
        if (!(bandwidthHz > 0 && share > 0 && share <= Bands.WIDEST_CHANNEL)) {
            throw new BadInput("ACLR needs a positive bandwidth and a sample rate of 3.2 times that, got " + bandwidthHz
                    + " and " + sampleRateHz);
        } else if (size() < MIN_ACLR_SAMPLES) {
            throw new BadInput("ACLR needs " + MIN_ACLR_SAMPLES + " samples, got " + size());
        }
        return Bands.aclrDb(samples, share);
    }
}
