package lowcrest.dsp;

import java.util.SplittableRandom;

/** Seeded circular white Gaussian noise. */
public final class GaussianNoise {
    private final SplittableRandom random;

    public GaussianNoise(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds noise with E|n|² = {@code power} to each sample. */
    public void add(Samples x, int from, int count, double power) {
        double railDeviation = Math.sqrt(power / 2);
        for (int n = from; n < from + count; n++) {
            x.re[n] += (float) (railDeviation * random.nextGaussian());
            x.im[n] += (float) (railDeviation * random.nextGaussian());
        }
    }
}
