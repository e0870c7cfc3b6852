package lowcrest.waveform.wht;

import lowcrest.coding.Demapper;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * Finds which row permutation spread a block: the one whose symbols lie nearest to the constellation, since any other leaves
 * them Gaussian. The paper's largest sum of magnitudes (its eq. 29) errs several times as often.
 */
public final class BlindDetector {
    private final int subcarriers;
    private final HadamardSet matrices;
    private final Samples symbols;
    private final Samples points;
    private final Correlator sums = new Correlator();

    public BlindDetector(int subcarriers) {
        this.subcarriers = subcarriers;
        matrices = new HadamardSet(subcarriers);
        symbols = new Samples(subcarriers);
        points = new Samples(subcarriers);
    }

    /** Which of the first {@code count} matrices fits these equalised subcarriers, whose symbols have this gain. */
    public int identify(Samples block, float gain, Modulation modulation, Permute permute, int count) {
        double least = Double.POSITIVE_INFINITY;
        int best = 0;
        for (int u = 0; u < count; u++) {
            matrices.despread(permute, u, block.re, symbols.re);
            matrices.despread(permute, u, block.im, symbols.im);
            Arithmetic.scale(symbols, 0, 1 / gain, symbols, 0, subcarriers);
            Demapper.decide(modulation, symbols, 0, subcarriers, points);
            Arithmetic.addScaled(points, 0, -1, symbols, 0, subcarriers);
            double distance = sums.energy(symbols, 0, subcarriers);
            if (distance < least) {
                least = distance;
                best = u;
            }
        }
        return best;
    }
}
