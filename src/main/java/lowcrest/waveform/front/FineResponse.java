package lowcrest.waveform.front;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;

/** The channel and its noise between the subcarriers and a little past the band, by Lagrange interpolation. */
final class FineResponse {
    /** The fewest points to a subcarrier. */
    static final int FINE = 4;

    /** Subcarriers past each edge. */
    static final int SKIRT = 12;

    /** Against the mean gain. With less, the filter would ring in a null for longer than its window. */
    private static final double LEAST_NOISE = 2e-5;

    private static final int TAPS = 8;
    private static final int BEYOND = SKIRT + TAPS / 2;

    /** Entry n of phase p lies at subcarrier n − SKIRT + p/phases. */
    final Samples[] response;

    /** Past the band it includes the doubt about the response. */
    final float[][] noise;

    private final int subcarriers;
    private final BandExtender extender;
    private final Samples extended;
    private final Correlator sums = new Correlator();
    private final float[][] weights;

    /** With so many points to a subcarrier. */
    FineResponse(int subcarriers, int phases) {
        response = new Samples[phases];
        weights = new float[phases][TAPS];
        this.subcarriers = subcarriers;
        extender = new BandExtender(subcarriers, BEYOND);
        int padded = (width() + 15) & -16; // leaves the filter no scalar tail
        extended = new Samples(padded + TAPS);
        Arrays.setAll(response, phase -> new Samples(padded));
        noise = new float[phases][width()];
        for (int phase = 0; phase < phases; phase++) {
            double at = TAPS / 2.0 - 1 + (double) phase / phases;
            for (int tap = 0; tap < TAPS; tap++) {
                double weight = 1;
                for (int other = 0; other < TAPS; other++) {
                    weight *= other == tap ? 1 : (at - other) / (tap - other);
                }
                weights[phase][tap] = (float) weight;
            }
        }
    }

    int width() {
        return subcarriers + 2 * SKIRT;
    }

    void set(Samples coarse, float[] coarseNoise, float noiseFactor) {
        extender.extend(coarse, extended);
        extended.copyTo(TAPS / 2, response[0], 0, width());
        for (int phase = 1; phase < response.length; phase++) {
            Fir.filter(extended, 1, weights[phase], response[phase], 0, response[phase].capacity());
        }

        float[] level = noise[0];
        float least = (float) (LEAST_NOISE * sums.energy(coarse, 0, subcarriers) / subcarriers);
        for (int k = 0; k < subcarriers; k++) {
            float own = noiseFactor * coarseNoise[k];
            level[SKIRT + k] = own > least ? own : least;
        }
        for (int d = 0; d < SKIRT; d++) {
            level[SKIRT - 1 - d] = level[SKIRT] + extender.variance[d];
            level[SKIRT + subcarriers + d] = level[SKIRT + subcarriers - 1] + extender.variance[d];
        }
        for (int phase = 1; phase < response.length; phase++) {
            float share = (float) phase / response.length;
            Arithmetic.scale(level, 0, 1 - share, noise[phase], 0, width());
            Arithmetic.addScaled(level, 1, share, noise[phase], 0, width() - 1);
        }
    }
}
