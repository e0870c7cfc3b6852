package lowcrest.dsp.meter;

import java.util.Arrays;
import java.util.Optional;
import lowcrest.dsp.Arithmetic;

/** The mean of any number of periodograms. A few at a time are summed in floats, and those sums in doubles. */
public final class SpectrumSum {
    private static final int BATCH = 64;

    private final float[] recent;
    private final double[] total;
    private long segments;

    public SpectrumSum(int size) {
        recent = new float[size];
        total = new double[size];
    }

    public void add(float[] power) {
        Arithmetic.addScaled(power, 0, 1, recent, 0, recent.length);
        if (++segments % BATCH == 0) {
            for (int bin = 0; bin < total.length; bin++) {
                total[bin] += recent[bin];
            }
            Arrays.fill(recent, 0);
        }
    }

    public void clear() {
        Arrays.fill(recent, 0);
        Arrays.fill(total, 0);
        segments = 0;
    }

    /** Empty until a segment has been added. */
    public Optional<Spectrum> mean(double sampleRateHz) {
        float[] mean = new float[total.length];
        for (int bin = 0; bin < mean.length; bin++) {
            mean[bin] = (float) ((total[bin] + recent[bin]) / (double) segments);
        }
        return segments == 0 ? Optional.empty() : Optional.of(new Spectrum(mean, sampleRateHz));
    }
}
