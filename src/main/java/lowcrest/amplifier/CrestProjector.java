package lowcrest.amplifier;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;

/**
 * Finds the signal under a level that is nearest to the one given and stays in its channel, by Douglas and Rachford's splitting.
 * Each round clips, and then filters what clipping has changed. Unlike {@link CrestReducer} it settles at levels near the mean
 * power and under it. It works in overlapping windows, whose changes are cross-faded.
 */
public final class CrestProjector {
    private static final int WINDOW_CHIPS = 512;

    /** At each end of a window so many chips are spoilt by the wrap-round, and the next so many are shared with the neighbour. */
    private static final int SPOILT_CHIPS = 24;

    private static final int SHARED_CHIPS = 16;
    private static final int ROUNDS = 4;
    static final float RELAXATION = 1.7f;

    /**
     * The filter's gain runs in straight lines through these points, in bandwidths from the centre. The adjacent channel starts at
     * 0.6. A receiver does not see what lies short of that, but more of it would leave under 99% of the power in the band.
     */
    private static final double[] CORNERS = {0, 0.48, 0.52, 0.555, 0.595};

    private static final double[] GAINS = {0.55, 0.55, 0.48, 0.48, 0};

    /** The ceiling of a sample that may be as large as it likes. */
    private static final float FREE = 1e6f;

    private final int size;
    private final int spoilt;
    private final int hop;
    private final Fft fft;
    private final float[] filter;
    private final float[] taper;
    private final float[] ceilings;
    private final Samples window;
    private final Samples change;
    private final Samples state;

    /** The last window's change, which goes into the signal only once the next has been read. */
    private final Samples waiting;

    public CrestProjector(int oversample) {
        size = WINDOW_CHIPS * oversample;
        spoilt = SPOILT_CHIPS * oversample;
        int shared = SHARED_CHIPS * oversample;
        hop = size - 2 * spoilt - shared;
        fft = new Fft(size);
        filter = new float[size];
        for (int k = 0; k < size; k++) {
            filter[k] = (float) (gainAt((double) Math.min(k, size - k) / WINDOW_CHIPS) / size);
        }
        taper = new float[hop + shared];
        Arrays.fill(taper, 1);
        float[] rise = Windows.rise(shared);
        for (int n = 0; n < shared; n++) {
            taper[n] = rise[n];
            taper[taper.length - 1 - n] = rise[n];
        }
        ceilings = new float[size];
        window = new Samples(size);
        change = new Samples(size);
        state = new Samples(size);
        waiting = new Samples(taper.length);
    }

    /**
     * Holds parts of the first {@code count} samples to about {@code amplitude}. The rest change only within a few chips of those.
     *
     * @param edges where each of so many {@code parts} starts and ends, in order
     */
    public void reduce(Samples x, int count, int[] edges, int parts, float amplitude) {
        if (parts == 0) {
            return;
        }
        waiting.clear(0, taper.length);
        int at = edges[0] - (size - hop);
        for (; at < edges[2 * parts - 1]; at += hop) {
            int from = Math.max(0, at);
            window.clear(0, size);
            x.copyTo(from, window, from - at, Math.min(count, at + size) - from);
            addWaiting(x, count, at - hop + spoilt);
            setCeilings(at, edges, parts, amplitude);
            project();
            Arithmetic.weight(change, spoilt, taper, 0, waiting, 0, taper.length);
        }
        addWaiting(x, count, at - hop + spoilt);
    }

    private void addWaiting(Samples x, int count, int at) {
        int from = Math.max(0, at);
        int length = Math.min(count, at + taper.length) - from;
        if (length > 0) {
            Arithmetic.addScaled(waiting, from - at, 1, x, from, length);
        }
    }

    private void setCeilings(int at, int[] edges, int parts, float amplitude) {
        Arrays.fill(ceilings, FREE);
        for (int part = 0; part < parts; part++) {
            int from = Math.max(0, edges[2 * part] - at);
            int to = Math.min(size, edges[2 * part + 1] - at);
            if (from < to) {
                Arrays.fill(ceilings, from, to, amplitude);
            }
        }
    }

    private void project() {
        change.clear(0, size);
        state.clear(0, size);
        for (int round = 0; round < ROUNDS; round++) {
            int done = Simd.ENABLED
                    ? VectorProjector.clip(
                            window.re, window.im, change.re, change.im, ceilings, state.re, state.im, size)
                    : 0;
            clip(done);
            fft.forward(state, 0, change, 0);
            Arithmetic.weight(change, 0, filter, 0, change, 0, size);
            fft.inverse(change);
        }
    }

    /** With the signal x, its change c and the state w: w += relaxation·(clip(x + 2c − w) − x − c). */
    private void clip(int from) {
        for (int n = from; n < size; n++) {
            float nowRe = window.re[n] + change.re[n];
            float nowIm = window.im[n] + change.im[n];
            float re = nowRe + change.re[n] - state.re[n];
            float im = nowIm + change.im[n] - state.im[n];
            float gain = ceilings[n] / Math.max(ceilings[n], (float) Math.sqrt(re * re + im * im));
            state.re[n] += (re * gain - nowRe) * RELAXATION;
            state.im[n] += (im * gain - nowIm) * RELAXATION;
        }
    }

    private static double gainAt(double frequency) {
        for (int n = 1; n < CORNERS.length; n++) {
            if (frequency < CORNERS[n]) {
                double share = (frequency - CORNERS[n - 1]) / (CORNERS[n] - CORNERS[n - 1]);
                return GAINS[n - 1] + share * (GAINS[n] - GAINS[n - 1]);
            }
        }
        return 0;
    }
}
