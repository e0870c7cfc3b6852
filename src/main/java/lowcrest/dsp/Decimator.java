package lowcrest.dsp;

import java.util.stream.IntStream;

/** A {@link Fir} that keeps one output in so many. The input is first dealt into its phases, so that the sums run on whole vectors. */
public final class Decimator {
    private final float[] taps;
    private final int factor;
    private final int rowLength;

    /** Where each tap's first sample lies among the phases. */
    private final int[] offsets;

    private final int reach;
    private final Samples phases;

    /** Taps that are all but zero, like every other one of a half-band filter, cost nothing. */
    public Decimator(float[] all, int factor, int maxOutputs) {
        this.factor = factor;
        int[] live = IntStream.range(0, all.length)
                .filter(t -> Math.abs(all[t]) > 1e-9f)
                .toArray();
        reach = all.length - 1;
        rowLength = maxOutputs + reach / factor + 1;
        offsets =
                IntStream.of(live).map(t -> t % factor * rowLength + t / factor).toArray();
        taps = new float[live.length];
        for (int n = 0; n < live.length; n++) {
            taps[n] = all[live[n]];
        }
        phases = new Samples(factor * rowLength);
    }

    /** y[at + n] = Σ taps[t]·x[from + n·factor + t]. */
    public void filter(Samples x, int from, Samples y, int at, int count) {
        int inputs = (count - 1) * factor + reach + 1;
        deal(x.re, from, inputs, phases.re);
        deal(x.im, from, inputs, phases.im);
        Fir.filter(phases, 0, taps, offsets, y, at, count);
    }

    private void deal(float[] x, int from, int count, float[] rows) {
        int whole = 0;
        if (factor == 1) {
            System.arraycopy(x, from, rows, 0, count);
            whole = count;
        } else if (Simd.ENABLED && factor == 2) {
            whole = VectorPhases.two(x, from, count / 2, rows, rowLength);
        } else if (Simd.ENABLED && factor == 4) {
            whole = VectorPhases.four(x, from, count / 4, rows, rowLength);
        }
        for (int phase = 0; phase < factor; phase++) {
            for (int n = whole; n * factor + phase < count; n++) {
                rows[phase * rowLength + n] = x[from + n * factor + phase];
            }
        }
    }
}
