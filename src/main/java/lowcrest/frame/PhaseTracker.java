package lowcrest.frame;

import lowcrest.coding.Constellations;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * Follows phase noise between training blocks, and the gain that clipping takes from the payload but not from the training.
 * Each block's symbols are compared with the nearest constellation points, weighted by their SNR, and two scalar Kalman
 * filters decide how far to believe the result. It works after the waveform's demodulator, so it needs no pilot tones.
 */
final class PhaseTracker {
    private static final double PHASE_VARIANCE_PER_BLOCK = Math.pow(Math.toRadians(1.5), 2);
    private static final double GAIN_VARIANCE_AT_START = 0.03 * 0.03;
    private static final double GAIN_VARIANCE_PER_BLOCK = 0.003 * 0.003;

    private final int blockSymbols;
    private final Correlator sums = new Correlator();
    private final Samples points;
    private final Samples weighted;
    private double gain;
    private double gainVariance;

    PhaseTracker(int blockSymbols) {
        this.blockSymbols = blockSymbols;
        points = new Samples(blockSymbols);
        weighted = new Samples(blockSymbols);
    }

    void startFrame() {
        gain = 1;
        gainVariance = GAIN_VARIANCE_AT_START;
    }

    /** Corrects one segment's symbols in place. The training before them has just set the phase to zero. */
    void track(Constellations constellations, SoftSymbols symbols, int count) {
        double phaseRad = 0;
        double phaseVariance = PHASE_VARIANCE_PER_BLOCK;
        for (int at = 0; at < count; at += blockSymbols) {
            int length = Math.min(blockSymbols, count - at);
            undo(symbols, at, length, phaseRad, gain);
            constellations.decide(symbols.values, at, length, points);
            Arithmetic.weight(points, 0, symbols.snr, at, weighted, 0, length);
            double information = sums.correlate(points, 0, weighted, 0, length).re();
            sums.correlate(symbols.values, at, weighted, 0, length);

            // Right decisions would give the variance 1/(2·information); twice that allows for wrong ones.
            phaseVariance += PHASE_VARIANCE_PER_BLOCK;
            phaseVariance /= 1 + phaseVariance * information;
            double phaseStep = phaseVariance * sums.im();
            double gainStep = 1;
            if (constellations.densest().bitsPerRail() > 1) {
                gainVariance += GAIN_VARIANCE_PER_BLOCK;
                gainVariance /= 1 + gainVariance * information;
                gainStep = Math.max(0.7, Math.min(1.3, gain * (1 + gainVariance * (sums.re() - information)))) / gain;
            }
            undo(symbols, at, length, phaseStep, gainStep);
            phaseRad += phaseStep;
            gain *= gainStep;
        }
    }

    private static void undo(SoftSymbols symbols, int at, int length, double phaseRad, double gain) {
        Arithmetic.rotate(
                symbols.values, at, length, (float) (Math.cos(phaseRad) / gain), (float) (-Math.sin(phaseRad) / gain));
    }
}
