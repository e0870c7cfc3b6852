package lowcrest.dsp.meter;

import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** Values in rising order, for their median and other order statistics. It allocates, so it is not for the streaming path. */
public final class Ranked {
    private final double[] sorted;

    public Ranked(DoubleStream values) {
        sorted = values.sorted().toArray();
    }

    /** The mean of the middle two, if the count is even. */
    public double median() {
        return (sorted[(sorted.length - 1) / 2] + upperMedian()) / 2;
    }

    /** The greater of the middle two, which is always one of the values; 0 if there are none. */
    public double upperMedian() {
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    /** The least value that this share of them do not pass; NaN if there are none. */
    public double quantile(double share) {
        return sorted.length == 0 ? Double.NaN : sorted[Math.max(0, (int) Math.ceil(share * sorted.length) - 1)];
    }

    /** The lower end of the median's 95% interval, by the sign test; the least value if they are under six. */
    public double medianLow() {
        return sorted[outside()];
    }

    /** The upper end. */
    public double medianHigh() {
        return sorted[sorted.length - 1 - outside()];
    }

    /** The largest k for which P(Binomial(n, ½) ≤ k) = I(½; n − k, k + 1) is at most 2.5%, or 0. */
    private int outside() {
        int k = 1;
        while (k < sorted.length && RegularizedBeta.value(0.5, sorted.length - k, k + 1) <= 0.025) {
            k++;
        }
        return k - 1;
    }
}
