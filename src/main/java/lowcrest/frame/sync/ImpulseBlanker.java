package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/** Zeroes short impulses, which the FFT would otherwise spread over a whole block. Longer bursts are erased after equalising. */
final class ImpulseBlanker {
    /** Over a block's mean power. A Gaussian signal passes it once in 10¹¹ samples. */
    private static final float THRESHOLD = 25;

    /** An impulse lifts the mean, so a block is looked at again without it, up to so many times. */
    private static final int MOST_LOOKS = 3;

    private final Correlator sums = new Correlator();
    private final int blockSamples;
    private final int chipSamples;

    ImpulseBlanker(Profile profile) {
        blockSamples = profile.blockSamples();
        chipSamples = profile.oversample();
    }

    /** Works in place, on samples in which the frame has about unit power. */
    void blank(Samples x, int count) {
        for (int from = Arithmetic.firstAbove(x, 0, count, THRESHOLD); from < count; ) {
            int start = Math.max(0, Math.min(from - blockSamples / 2, count - blockSamples));
            int end = Math.min(count, start + blockSamples);
            for (int look = 0; look < MOST_LOOKS && blankPeaks(x, start, end); ) {
                look++;
            }
            from = Arithmetic.firstAbove(x, end, count, THRESHOLD);
        }
    }

    /** Zeroes a chip on either side of each peak, and returns whether there was one. */
    private boolean blankPeaks(Samples x, int start, int end) {
        float least = THRESHOLD * (float) Math.max(1, sums.energy(x, start, end - start) / (end - start));
        int first = Arithmetic.firstAbove(x, start, end, least);
        for (int n = first; n < end; n = Arithmetic.firstAbove(x, n, end, least)) {
            int from = Math.max(start, n - chipSamples);
            n = Math.min(end, n + chipSamples + 1);
            x.clear(from, n - from);
        }
        return first < end;
    }
}
