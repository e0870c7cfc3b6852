package lowcrest.channel;

import java.util.stream.IntStream;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;

/**
 * Goes before a frequency shift, and removes what that shift would carry past the edge of the sampled band. It stands for a
 * receiver's anti-alias filter: without it, that part would come back in at the other edge.
 */
public final class EdgeFilter {
    public static final int DELAY_SAMPLES = 96;

    /** The filter is 6 dB down at the edge. It is flat 1.5% of the sample rate inside that, and 90 dB down as far outside. */
    private static final double KAISER_BETA = 9;

    private static final int MEMORY = 2 * DELAY_SAMPLES;

    private final Samples taps = new Samples(MEMORY + 1);
    private final int[] liveTaps;
    private final Samples line;

    /** @param shiftCycles the shift over the sample rate; from 1 either way, nothing passes */
    public EdgeFilter(double shiftCycles, int maxCount) {
        double width = 1 - Math.abs(shiftCycles);
        liveTaps = IntStream.range(0, width > 0 ? taps.capacity() : 0).toArray();
        line = new Samples(MEMORY + maxCount);
        if (width > 0) {
            float[] lowPass =
                    Windows.lowPass(taps.capacity(), DELAY_SAMPLES, DELAY_SAMPLES + 1.0, width / 2, KAISER_BETA);
            System.arraycopy(lowPass, 0, taps.re, 0, lowPass.length);
            // What stays is centred half the shift the other way. The taps run backward in time, which turns the sign.
            double radPerTap = Math.PI * shiftCycles;
            new Mixer().mix(taps, 0, taps.capacity(), -radPerTap * DELAY_SAMPLES, radPerTap);
        }
    }

    /** Filters the stream's next run in place. */
    public void apply(Samples x, int from, int count) {
        x.copyTo(from, line, MEMORY, count);
        Fir.filter(line, 0, taps, liveTaps, x, from, count);
        line.copyTo(count, line, 0, MEMORY);
    }
}
