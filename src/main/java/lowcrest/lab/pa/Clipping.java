package lowcrest.lab.pa;

import java.util.stream.IntStream;
import lowcrest.dsp.Samples;

/** Counts the samples that a converter may have clipped. */
public final class Clipping {
    private Clipping() {}

    /** Those whose I or Q is at either end of the range, or past it. */
    public static long count(Samples x, double lowest, double highest) {
        return IntStream.range(0, x.capacity())
                .filter(n -> Math.max(x.re[n], x.im[n]) >= highest || Math.min(x.re[n], x.im[n]) <= lowest)
                .count();
    }
}
