package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;

/**
 * Bursts of white Gaussian noise of one length, with exponential gaps between them, as from sparks or a switching supply. A
 * burst stands 1/(rate × length) above the mean power.
 *
 * @param rateHz bursts a second, on average
 * @param lengthS rounded to whole samples, and to one at least
 */
public record Impulses(double rateHz, double lengthS, double sampleRateHz, double bandwidthHz) implements Disturbance {
    private static final double LEAST_RATE_HZ = 1e-3;

    public Impulses {
        if (!(rateHz >= LEAST_RATE_HZ && lengthS > 0 && rateHz * Math.max(lengthS, 1 / sampleRateHz) <= 1)) {
            throw new BadInput("impulses need a rate of 0.001 a second or more and a positive length,"
                    + " and must fit: rate × length is at most 1, as in rate=100,length=10us");
        }
    }

    @Override
    public double shareInBand() {
        return bandwidthHz / sampleRateHz;
    }

    /** They are white beyond the sampled band too, so a shift brings in as much as it takes out. */
    @Override
    public double shareSampled(double shiftHz) {
        return 1;
    }

    @Override
    public Source start(double power, long seed) {
        long length = Math.max(1, Math.round(lengthS * sampleRateHz));
        double meanGap = Math.max(0, sampleRateHz / rateHz - (double) length);
        double burstPower = power * (1 + meanGap / (double) length);
        SplittableRandom random = Seeds.random(seed, "gaps");
        GaussianNoise noise = new GaussianNoise(seed);
        return new Source() {
            private long gapLeft = gap();
            private long burstLeft = length;

            @Override
            public void addTo(Samples x, int count) {
                for (int done = 0; done < count; ) {
                    int quiet = (int) Math.min(gapLeft, count - done);
                    int loud = (int) Math.min(burstLeft, count - done - quiet);
                    noise.add(x, done + quiet, loud, burstPower);
                    done += quiet + loud;
                    gapLeft -= quiet;
                    burstLeft -= loud;
                    if (burstLeft == 0) {
                        gapLeft = gap();
                        burstLeft = length;
                    }
                }
            }

            /** Rounded up or down at random, which keeps the mean. */
            private long gap() {
                return (long) (meanGap * random.nextExponential() + random.nextDouble());
            }
        };
    }
}
