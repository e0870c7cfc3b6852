package lowcrest.modem;

import java.util.Arrays;
import lowcrest.coding.Constellations;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.coding.Psk8;
import lowcrest.dsp.Samples;
import lowcrest.frame.estimate.Observation;

/** Each symbol's mean and variance, from beliefs ln(P(0) / P(1)) about its bits, which are taken as independent. */
final class SymbolBeliefs {
    final Samples means = new Samples(Observation.MAX_SYMBOLS);
    final float[] variances = new float[Observation.MAX_SYMBOLS];

    /** Beliefs count at this share of their size: a decoder that has failed is surer than it should be. */
    private static final float TRUST = 0.8f;

    /** It overwrites {@code beliefs}. */
    void take(Constellations constellations, float[] beliefs, int count) {
        for (int n = constellations.bits(count) - 1; n >= 0; n--) {
            beliefs[n] = tanh(TRUST / 2 * beliefs[n]);
        }
        Arrays.fill(variances, 0, count, 0);
        means.clear(0, count);
        if (constellations instanceof Loading loading) {
            int width = loading.subcarriers();
            int rows = count / width;
            for (int k = 0, slot = 0; k < width; slot += loading.bitsOn(k++) * rows) {
                int bits = loading.bitsOn(k);
                if (bits > 0) {
                    float unit = (float) Math.sqrt(1.5 * loading.powerOn(k) / ((1 << bits) - 1));
                    rail(beliefs, slot, 2 * rows, bits / 2, unit, means.re, k, width, rows);
                    rail(beliefs, slot + rows, 2 * rows, bits / 2, unit, means.im, k, width, rows);
                }
            }
            return;
        }
        Modulation modulation = constellations.densest();
        if (!modulation.isSquare()) {
            ring(beliefs, count);
            return;
        }
        for (int rail = 0; rail < modulation.rails(); rail++) {
            rail(
                    beliefs,
                    rail * count,
                    modulation.rails() * count,
                    modulation.bitsPerRail(),
                    modulation.unit(),
                    rail == 0 ? means.re : means.im,
                    0,
                    1,
                    count);
        }
    }

    /** For 8-PSK: the third bit shares the size between I and Q, and the others are their signs. */
    private void ring(float[] signs, int count) {
        for (int n = 0; n < count; n++) {
            float lean = (Psk8.LARGE - Psk8.SMALL) / 2 * signs[2 * count + n];
            means.re[n] = signs[n] * ((Psk8.LARGE + Psk8.SMALL) / 2 + lean);
            means.im[n] = signs[count + n] * ((Psk8.LARGE + Psk8.SMALL) / 2 - lean);
            variances[n] = Math.max(0, 1 - means.power(n));
        }
    }

    /** From the last bit to the second, a level l becomes 2^r − t·l, with t = P(0) − P(1); the first bit is its sign. */
    private void rail(
            float[] signs, int from, int stride, int depth, float unit, float[] out, int at, int step, int count) {
        for (int n = 0; n < count; n++, at += step) {
            float mean = 1;
            float square = 1;
            for (int rank = 1; rank < depth; rank++) {
                float half = 1 << rank;
                float inner = signs[from + (depth - rank) * stride + n] * mean;
                square += half * (half - 2 * inner);
                mean = half - inner;
            }
            mean *= signs[from + n];
            out[at] = unit * mean;
            variances[at] += unit * unit * (square - mean * mean);
        }
    }

    /** Within 0.03, and exactly ±1 from ±3. */
    private static float tanh(float x) {
        float held = Math.max(-3, Math.min(3, x));
        return held * (27 + held * held) / (27 + 9 * held * held);
    }
}
