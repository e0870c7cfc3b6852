package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;

/**
 * Looks for a line in the spectrum: a bin that stands above its neighbours on both sides, look after look. One look counts
 * for only so much, so the lines of a sync field pass unnoticed, and the signal's edge has neighbours as strong as itself.
 */
final class ToneFinder {
    /** The neighbours are the bins from so far off to so far, which clears a Hann window's main lobe. They are eight, summed by doubling. */
    private static final int NEAREST = 3;

    private static final int FARTHEST = 10;
    /** With these, a strong line takes three looks, and noise scores about 1. */
    private static final float MOST_RATIO = 12;

    private static final float WEIGHT = 0.25f;
    private static final float LEAST_SCORE = 6;

    private final int size;
    private final Fft fft;
    private final float[] window;
    private final Samples bins;
    private final float[] power;
    /** The power of each run of neighbours, from the one that starts {@link #FARTHEST} bins before the first. */
    private final float[] runs;

    private final float[] scores;

    ToneFinder(int size) {
        this.size = size;
        fft = new Fft(size);
        window = Windows.hann(size);
        bins = new Samples(size);
        power = new float[size];
        runs = new float[size + 2 * FARTHEST];
        scores = new float[size];
    }

    void forget() {
        Arrays.fill(scores, 0);
    }

    /** Looks at one run, less its DC. Returns the strongest line that has stood long enough, in bins, or NaN. */
    double look(Samples x, int from, float dcRe, float dcIm) {
        Arithmetic.affine(x, from, 1, 0, 0, 1, -dcRe, -dcIm, bins, 0, size);
        Arithmetic.weight(bins, 0, window, 0, bins, 0, size);
        fft.forward(bins);
        Arrays.fill(power, 0);
        Arithmetic.addPower(bins, power, size);
        System.arraycopy(power, size - FARTHEST, runs, 0, FARTHEST);
        System.arraycopy(power, 0, runs, FARTHEST, size);
        System.arraycopy(power, 0, runs, FARTHEST + size, FARTHEST);
        int width = FARTHEST - NEAREST + 1;
        for (int summed = 1; summed < width; summed *= 2) {
            Arithmetic.addScaled(runs, summed, 1, runs, 0, runs.length - summed);
        }
        int best = -1;
        for (int k = 0; k < size; k++) {
            // Powers are ordered as their bits are, which are quicker to compare.
            int larger =
                    Math.max(Float.floatToRawIntBits(runs[k]), Float.floatToRawIntBits(runs[k + FARTHEST + NEAREST]));
            float ratio = width * power[k] / (Float.intBitsToFloat(larger) + Float.MIN_NORMAL);
            scores[k] += WEIGHT * ((ratio < MOST_RATIO ? ratio : MOST_RATIO) - scores[k]);
            if (scores[k] > LEAST_SCORE && (best < 0 || power[k] > power[best])) {
                best = k;
            }
        }
        return best < 0 ? Double.NaN : take(best);
    }

    /** Under a Hann window a tone lies 2(c − a)/(a + 2b + c) bins from the middle of three amplitudes a, b, c. */
    private double take(int bin) {
        for (int k = bin - NEAREST + 1; k < bin + NEAREST; k++) {
            scores[k & (size - 1)] = 0;
        }
        double below = Math.sqrt(powerAt(bin - 1));
        double above = Math.sqrt(powerAt(bin + 1));
        return bin + 2 * (above - below) / (below + 2 * Math.sqrt(power[bin]) + above);
    }

    private float powerAt(int bin) {
        return power[bin & (size - 1)];
    }
}
