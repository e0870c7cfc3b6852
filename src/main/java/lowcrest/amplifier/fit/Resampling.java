package lowcrest.amplifier.fit;

import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.SincInterpolator;

/** A recording that can be read between its samples. Its first and last values go on beyond its ends. An instance serves one thread. */
final class Resampling {
    private final Samples samples;
    private final SincInterpolator interpolator;
    private final Samples pastAnEnd;

    Resampling(Samples samples, SincInterpolator interpolator) {
        this.samples = samples;
        this.interpolator = interpolator;
        pastAnEnd = new Samples(2 * interpolator.reach());
    }

    int length() {
        return samples.capacity();
    }

    /** The values at {@code position}, and at every {@code step} after it. */
    Samples read(double position, double step, int count) {
        Samples out = new Samples(count);
        int reach = interpolator.reach();
        for (int n = 0; n < count; n++) {
            double at = position + n * step;
            int whole = (int) Math.floor(at);
            double fraction = Math.min(at - whole, Math.nextDown(1.0));
            if (whole >= reach && whole < length() - reach) {
                interpolator.interpolate(samples, whole, fraction, out, n);
            } else {
                for (int t = 0; t < 2 * reach; t++) {
                    samples.copyTo(Math.max(0, Math.min(length() - 1, whole - reach + 1 + t)), pastAnEnd, t, 1);
                }
                interpolator.interpolate(pastAnEnd, reach - 1, fraction, out, n);
            }
        }
        return out;
    }
}
