package lowcrest.dsp.filter;

import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.dsp.VectorFolds;

/** A {@link Fir} that keeps one output in so many. The input is first dealt into its phases, so that the sums run on whole vectors. */
public final class Decimator {
    private final float[] taps;
    private final int factor;
    private final int rowLength;

    /** Where each tap's first sample lies among the phases. */
    private final int[] offsets;

    private final int reach;
    private final Samples phases;

    /** The taps as {@link VectorFolds#quarter} takes them, which needs no dealing. Only the usual search filter has them. */
    private final float[] groups;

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
        groups = new float[Simd.ENABLED && factor == 4 && reach == 16 ? 40 : 0];
        for (int t = 0; t < all.length && groups.length > 0; t++) {
            int place = 8 * (t / 4) + (t == reach ? 3 : t % 4);
            groups[place] = all[t];
            groups[place + 4] = all[t];
        }
    }

    /** y[at + n] = Σ taps[t]·x[from + n·factor + t]. */
    public void filter(Samples x, int from, Samples y, int at, int count) {
        int done = 0;
        if (groups.length > 0) {
            VectorFolds.quarter(x.re, from, groups, y.re, at, count);
            done = VectorFolds.quarter(x.im, from, groups, y.im, at, count);
        }
        if (done < count) {
            filterPhases(x, from + done * factor, y, at + done, count - done);
        }
    }

    private void filterPhases(Samples x, int from, Samples y, int at, int count) {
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
        }
        for (int phase = 0; phase < factor; phase++) {
            for (int n = whole; n * factor + phase < count; n++) {
                rows[phase * rowLength + n] = x[from + n * factor + phase];
            }
        }
    }
}
