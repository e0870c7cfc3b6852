package lowcrest.modem;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.frame.estimate.Observation;

/**
 * Tracks a fast channel between its training blocks from the decoder's beliefs, for a waveform with one symbol on each subcarrier. A
 * symbol z that was equalised with Ĥ, and is believed to be m, shows that estimate's error E = Ĥ·(z − m)/m. That is smooth, so each
 * symbol's E is taken from its neighbours in time and frequency.
 */
final class ChannelRefiner {
    private static final float[] ACROSS = {0.25f, 0.5f, 0.75f, 1, 0.75f, 0.5f, 0.25f};
    private static final float[] ALONG = {0.35f, 0.7f, 0.9f, 1, 0.9f, 0.7f, 0.35f};

    /** The error is expected to be as small as if so many more neighbours had shown none. */
    private static final float PRIOR_SYMBOLS = 3;

    private final int subcarriers;
    private final Correlator sums = new Correlator();

    /** Each symbol's E times its weight, and that weight. */
    private final Samples errors = new Samples(Observation.MAX_SYMBOLS);

    private final float[] weights = new float[Observation.MAX_SYMBOLS];

    /** One row's sums over time, with zeros past the band's edges; and then over frequency too. */
    private final Samples rowErrors;

    private final Samples rowWeights;
    private final Samples nearErrors;
    private final Samples nearWeights;

    ChannelRefiner(int subcarriers) {
        this.subcarriers = subcarriers;
        rowErrors = new Samples(subcarriers + ACROSS.length);
        rowWeights = new Samples(subcarriers + ACROSS.length);
        nearErrors = new Samples(subcarriers);
        nearWeights = new Samples(subcarriers);
    }

    /** Equalises {@code count} symbols again in place, which were first equalised with these responses. */
    void refine(SoftSymbols symbols, Samples responses, SymbolBeliefs beliefs, int count) {
        measure(symbols, responses, beliefs, count);
        float prior = (float) (PRIOR_SYMBOLS * sums.sum(weights, 0, count) / count) + Float.MIN_NORMAL;
        for (int at = 0; at < count; at += subcarriers) {
            sumAround(at, count);
            for (int k = 0, n = at; k < subcarriers; k++, n++) {
                // A symbol's own noise must not pass for the channel's change.
                float inverse = 1 / (Math.max(0, nearWeights.re[k] - weights[n]) + prior);
                float re = responses.re[n] + (nearErrors.re[k] - errors.re[n]) * inverse;
                float im = responses.im[n] + (nearErrors.im[k] - errors.im[n]) * inverse;
                float power = re * re + im * im + 1e-12f;
                float turnRe = (responses.re[n] * re + responses.im[n] * im) / power;
                float turnIm = (responses.im[n] * re - responses.re[n] * im) / power;
                float i = symbols.values.re[n];
                symbols.values.re[n] = i * turnRe - symbols.values.im[n] * turnIm;
                symbols.values.im[n] = i * turnIm + symbols.values.im[n] * turnRe;
                symbols.snr[n] *= power / (responses.power(n) + 1e-12f);
            }
        }
    }

    private void measure(SoftSymbols symbols, Samples responses, SymbolBeliefs beliefs, int count) {
        Samples means = beliefs.means;
        for (int n = 0; n < count; n++) {
            float trust =
                    symbols.snr[n] / ((1 + symbols.snr[n] * beliefs.variances[n]) * (responses.power(n) + 1e-12f));
            float offRe = symbols.values.re[n] - means.re[n];
            float offIm = symbols.values.im[n] - means.im[n];
            errors.re[n] = trust * (offRe * means.re[n] + offIm * means.im[n]);
            errors.im[n] = trust * (offIm * means.re[n] - offRe * means.im[n]);
            weights[n] = trust * means.power(n);
        }
        Arithmetic.multiply(errors, 0, count, responses, 1, 0);
    }

    private void sumAround(int at, int count) {
        int edge = ACROSS.length / 2;
        rowErrors.clear(edge, subcarriers);
        rowWeights.clear(edge, subcarriers);
        for (int tap = 0; tap < ALONG.length; tap++) {
            int from = at + (tap - ALONG.length / 2) * subcarriers;
            if (from >= 0 && from < count) {
                Arithmetic.addScaled(errors, from, ALONG[tap], rowErrors, edge, subcarriers);
                Arithmetic.addScaled(weights, from, ALONG[tap], rowWeights.re, edge, subcarriers);
            }
        }
        Fir.filter(rowErrors, 0, ACROSS, nearErrors, 0, subcarriers);
        Fir.filter(rowWeights, 0, ACROSS, nearWeights, 0, subcarriers);
    }
}
