package lowcrest.dsp;

import java.util.stream.IntStream;

/** Every so-manyth output of a {@link Fir}. The input is first dealt into its phases, so that the sums run on whole vectors. */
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

    /** Strides that are constants let the compiler drop its checks. */
    private void deal(float[] x, int from, int count, float[] rows) {
        int whole = factor == 2 || factor == 4 ? count / factor : 0;
        int row = rowLength;
        if (factor == 4) {
            for (int n = 0; n < whole; n++) {
                rows[n] = x[from + 4 * n];
                rows[row + n] = x[from + 4 * n + 1];
                rows[2 * row + n] = x[from + 4 * n + 2];
                rows[3 * row + n] = x[from + 4 * n + 3];
            }
        } else if (factor == 2) {
            for (int n = 0; n < whole; n++) {
                rows[n] = x[from + 2 * n];
                rows[row + n] = x[from + 2 * n + 1];
            }
        } else if (factor == 1) {
            System.arraycopy(x, from, rows, 0, count);
            return;
        }
        for (int phase = 0; phase < factor; phase++) {
            for (int n = whole; n * factor + phase < count; n++) {
                rows[phase * row + n] = x[from + n * factor + phase];
            }
        }
    }
}
