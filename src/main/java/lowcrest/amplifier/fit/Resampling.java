package lowcrest.amplifier.fit;

import lowcrest.dsp.Samples;
import lowcrest.dsp.SincInterpolator;

/** A recording that can be read between its samples, with silence before and after it. */
final class Resampling {
    private final SincInterpolator interpolator;
    private final Samples padded;
    private final int margin;
    private final int length;

    Resampling(Samples samples, SincInterpolator interpolator) {
        this.interpolator = interpolator;
        length = samples.capacity();
        margin = 2 * interpolator.reach();
        padded = new Samples(length + 2 * margin);
        samples.copyTo(0, padded, margin, length);
    }

    /** A whole recording at another rate. */
    static Samples convert(Samples samples, double inputsPerOutput) {
        return new Resampling(samples, new SincInterpolator(inputsPerOutput))
                .read(0, inputsPerOutput, (int) (samples.capacity() / inputsPerOutput));
    }

    int length() {
        return length;
    }

    /** The values at {@code position}, and at every {@code step} after it. */
    Samples read(double position, double step, int count) {
        Samples out = new Samples(count);
        for (int n = 0; n < count; n++) {
            double at = margin + position + n * step;
            if (at >= interpolator.reach() && at < padded.capacity() - interpolator.reach() - 1) {
                interpolator.interpolate(padded, (int) at, at - (int) at, out, n);
            }
        }
        return out;
    }
}
