package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/**
 * Erases the symbols that a burst has hit, by lowering their SNRs. It compares each run's distance from the nearest constellation
 * points with what the training led it to expect. So it needs nothing of the waveform, and sees only what falls in the signal's band.
 */
public final class BurstEraser {
    /** A run may have this many times the expected error before it is trusted less. */
    private static final double TOLERATED = 1.6;

    /** It counts as hit by a burst from this error, if that is also so many times the frame's usual one. */
    private static final double HIT = 2.5;

    private static final double OVER_USUAL = 4;

    private final Correlator sums = new Correlator();
    private final Samples errors;
    private final Samples weighted;
    private final float[] ratios;
    private final float[] sorted;
    private int runs;

    /** For runs of up to so many symbols, and frames of up to so many runs. */
    public BurstEraser(int runSymbols, int mostRuns) {
        errors = new Samples(runSymbols);
        weighted = new Samples(runSymbols);
        ratios = new float[mostRuns];
        sorted = new float[mostRuns];
    }

    public void startFrame() {
        runs = 0;
    }

    /** Returns a run's squared distance from these points, over what its SNRs predict. */
    double errorRatio(SoftSymbols symbols, int at, Samples nearest, int from, int length) {
        symbols.values.copyTo(at, errors, 0, length);
        Arithmetic.addScaled(nearest, from, -1, errors, 0, length);
        Arithmetic.weight(errors, 0, symbols.snr, at, weighted, 0, length);
        return sums.correlate(errors, 0, weighted, 0, length).re() / length;
    }

    /** Lowers a run's SNRs for this ratio. The nearest point is seldom the one sent under a burst, so the true ratio is higher. */
    void erase(SoftSymbols symbols, int at, int length, double ratio) {
        if (runs < ratios.length) {
            ratios[runs++] = (float) ratio;
        }
        double excess = ratio / (TOLERATED + 8.0 / length);
        if (excess > 1) {
            Arithmetic.scale(symbols.snr, at, (float) (1 / (excess * Math.sqrt(excess))), symbols.snr, at, length);
        }
    }

    /** Counts the bursts in the runs since the frame's start, which lasted so many samples. */
    public void count(int samples, BurstCount out) {
        out.clear();
        if (runs < 4) {
            return;
        }
        System.arraycopy(ratios, 0, sorted, 0, runs);
        Arrays.sort(sorted, 0, runs);
        double least = Math.max(HIT, OVER_USUAL * sorted[runs / 4]);
        int hit = 0;
        for (int n = 0; n < runs; n++) {
            if (ratios[n] > least) {
                hit++;
                out.bursts += n > 0 && ratios[n - 1] <= least ? 1 : 0;
                out.overNoiseDb += (Decibels.ofPower(ratios[n]) - out.overNoiseDb) / hit;
            }
        }
        out.samples = samples;
        out.share = (double) hit / runs;
    }
}
