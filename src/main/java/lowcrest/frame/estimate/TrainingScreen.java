package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.Profile;

/**
 * Tells which of a frame's training blocks a burst of interference has hit. No channel has energy at long delays, so what a block
 * has there is its own noise, however fast the channel fades. A block is hit if that stands far above the other blocks'.
 */
final class TrainingScreen {
    /** Noise this far under the signal does no harm, and differs from block to block with the transmitter's own distortion. */
    private static final double HARMLESS = 0.004;

    private final Fft fft;
    private final float[] taper;
    private final Samples delays;
    private final Correlator sums = new Correlator();
    private final int firstFar;
    private final int farCount;

    /** How far a clean block's noise may lie above the usual, by chance. Fewer subcarriers measure it less well. */
    private final double mostRatio;

    private double usualNoise;
    private double usualPower;

    TrainingScreen(Profile profile) {
        int subcarriers = profile.subcarriers();
        fft = new Fft(subcarriers);
        taper = Windows.hann(subcarriers);
        delays = new Samples(subcarriers);
        firstFar = profile.prefixChips() / 2 + 3;
        farCount = subcarriers - 2 * firstFar + 1;
        mostRatio = 1.3 + 16 / Math.sqrt(farCount);
    }

    /** Returns the noise power on one subcarrier of a block's response. */
    double noise(Samples response) {
        Arithmetic.weight(response, 0, taper, 0, delays, 0, taper.length);
        fft.inverse(delays);
        // The squares of a Hann window add up to 3/8 of its length.
        return sums.energy(delays, firstFar, farCount) / farCount / (0.375 * taper.length);
    }

    /** Starts a frame from the quieter of its first two blocks. */
    void start(Samples first, Samples second) {
        double one = noise(first);
        double other = noise(second);
        usualNoise = Math.min(one, other);
        usualPower = sums.energy(one < other ? first : second, 0, taper.length) / taper.length;
    }

    /** Returns the SNR of the block that the frame was started from. */
    double usualSnr() {
        return usualPower / usualNoise - 1;
    }

    /** Takes the next block's noise, and returns whether the block can be used. */
    boolean passes(double noise) {
        boolean clean = noise <= mostRatio * usualNoise + HARMLESS * usualPower;
        usualNoise += clean ? (noise - usualNoise) / 4 : 0;
        return clean;
    }
}
