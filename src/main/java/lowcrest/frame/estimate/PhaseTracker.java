package lowcrest.frame.estimate;

import lowcrest.coding.Constellations;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;

/**
 * Follows phase noise after a training block, and the gain that clipping takes from the payload but not from the training.
 * Each block's symbols are compared with the nearest constellation points, weighted by their SNR, and two Kalman filters
 * decide how far to believe the result: one for the phase and its turn a block, and one for the gain. It works after the
 * waveform's demodulator, so it needs no pilot tones.
 */
public final class PhaseTracker {
    private static final double PHASE_VARIANCE_PER_BLOCK = Math.pow(Math.toRadians(1.5), 2);
    private static final double GAIN_VARIANCE_AT_START = 0.03 * 0.03;
    private static final double GAIN_VARIANCE_PER_BLOCK = 0.003 * 0.003;

    private final int blockSymbols;
    private final Correlator sums = new Correlator();
    private final Samples nearest;
    private final Samples weighted;
    private double gain;
    private double gainVariance;
    private double phaseRad;
    private double phaseVariance;
    private double turnRad;
    private double turnVariance;
    private double covariance;

    public PhaseTracker(int blockSymbols) {
        this.blockSymbols = blockSymbols;
        nearest = new Samples(blockSymbols);
        weighted = new Samples(blockSymbols);
    }

    public void startFrame() {
        gain = 1;
        gainVariance = GAIN_VARIANCE_AT_START;
    }

    /**
     * Training has just set the phase to zero.
     *
     * @param turnVariance of the carrier offset that is left, in radians a block; zero if training on both sides has fixed it
     */
    public void startSegment(double turnVariance) {
        phaseRad = 0;
        phaseVariance = PHASE_VARIANCE_PER_BLOCK;
        turnRad = 0;
        this.turnVariance = turnVariance;
        covariance = 0;
    }

    /** Corrects one segment's symbols in place. */
    public void track(Constellations constellations, SoftSymbols symbols, int count) {
        startSegment(0);
        for (int at = 0; at < count; at += blockSymbols) {
            int length = Math.min(blockSymbols, count - at);
            predict(symbols, at, length);
            constellations.decide(symbols.values, at, length, nearest);
            correct(symbols, at, length, nearest, constellations.densest().bitsPerRail() > 1);
        }
    }

    /** Takes out of the next block what the blocks before it foretell. */
    public void predict(SoftSymbols symbols, int at, int length) {
        phaseRad += turnRad;
        phaseVariance += 2 * covariance + turnVariance + PHASE_VARIANCE_PER_BLOCK;
        covariance += turnVariance;
        undo(symbols, at, length, phaseRad, gain);
    }

    /** Takes out the rest, given the points that were probably sent; a zero among them is passed over. */
    public void correct(SoftSymbols symbols, int at, int length, Samples points, boolean followGain) {
        Arithmetic.weight(points, 0, symbols.snr, at, weighted, 0, length);
        double information = sums.correlate(points, 0, weighted, 0, length).re();
        sums.correlate(symbols.values, at, weighted, 0, length);

        // Right decisions would give the variance 1/(2·information); twice that allows for wrong ones.
        double doubt = 1 + phaseVariance * information;
        phaseVariance /= doubt;
        turnVariance -= covariance * covariance * information / doubt;
        covariance /= doubt;
        double phaseStep = phaseVariance * sums.im();
        turnRad += covariance * sums.im();
        double gainStep = 1;
        if (followGain) {
            gainVariance += GAIN_VARIANCE_PER_BLOCK;
            gainVariance /= 1 + gainVariance * information;
            gainStep = Math.max(0.7, Math.min(1.3, gain * (1 + gainVariance * (sums.re() - information)))) / gain;
        }
        undo(symbols, at, length, phaseStep, gainStep);
        phaseRad += phaseStep;
        gain *= gainStep;
    }

    /** What was taken out of the last block, unwrapped. */
    public double phaseRad() {
        return phaseRad;
    }

    public double gain() {
        return gain;
    }

    /** The carrier offset found so far, in radians a block. */
    public double turnRad() {
        return turnRad;
    }

    private static void undo(SoftSymbols symbols, int at, int length, double phaseRad, double gain) {
        Arithmetic.rotate(symbols.values, at, length, (float) (Phasor.cos(phaseRad) / gain), (float)
                (-Phasor.sin(phaseRad) / gain));
    }
}
