package lowcrest.waveform.front;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * Continues a frequency response past the band's edges, where the outer atoms' skirts lie and no training was sent. A few
 * paths make it a sum of complex exponentials, which linear prediction extends. The predictor is Burg's (1975).
 */
final class BandExtender {
    private static final int ORDER = 6;

    /** An error this far under the response's power is rounding, and no further order is fitted to it. */
    private static final double LEAST_ERROR = 1e-9;

    private final int subcarriers;
    private final int beyond;
    private final Samples forward;
    private final Samples backward;
    private final Samples toForward;
    private final Samples toBackward;
    private final Samples taps = new Samples(ORDER + 1);
    private final Samples lastTaps = new Samples(ORDER + 1);
    private final Samples impulse;
    private final Correlator sums = new Correlator();

    /** The variance of the values 1, 2, ... subcarriers past an edge. */
    final float[] variance;

    BandExtender(int subcarriers, int beyond) {
        this.subcarriers = subcarriers;
        this.beyond = beyond;
        forward = new Samples(subcarriers + ORDER + 1);
        toForward = new Samples(subcarriers);
        toBackward = new Samples(subcarriers);
        backward = new Samples(subcarriers);
        impulse = new Samples(ORDER + beyond);
        variance = new float[beyond];
    }

    /** Writes the response with its continuation on both sides. */
    void extend(Samples response, Samples out) {
        double error = fit(response);
        response.copyTo(0, out, beyond, subcarriers);
        impulse.re[ORDER - 1] = 1;
        double spread = 0;
        for (int d = 0; d < beyond; d++) {
            predict(out, beyond + subcarriers + d, 1);
            predict(out, beyond - 1 - d, -1);
            predict(impulse, ORDER + d, 1);
            spread += impulse.power(ORDER - 1 + d);
            variance[d] = (float) (error * spread);
        }
    }

    /** x[n] = −Σ a[i]·x[n − i] going up, and the same with a* going down. */
    private void predict(Samples x, int n, int direction) {
        float re = 0;
        float im = 0;
        for (int i = 1; i <= ORDER; i++) {
            int from = n - direction * i;
            re -= taps.re[i] * x.re[from] - direction * taps.im[i] * x.im[from];
            im -= taps.re[i] * x.im[from] + direction * taps.im[i] * x.re[from];
        }
        x.re[n] = re;
        x.im[n] = im;
    }

    /** Sets the taps, and returns the power of their error. */
    private double fit(Samples response) {
        response.copyTo(0, forward, 0, subcarriers);
        response.copyTo(0, backward, 0, subcarriers);
        taps.clear(0, ORDER + 1);
        taps.re[0] = 1;
        double power = sums.energy(response, 0, subcarriers) / subcarriers;
        for (int order = 1; ; order++) {
            int count = subcarriers - order;
            // With zeros past their ends, the sums run over whole vectors.
            forward.clear(subcarriers, ORDER + 1);
            backward.clear(count, order);
            double energy = sums.energy(forward, order, subcarriers) + sums.energy(backward, 0, subcarriers);
            if (order > ORDER || energy <= LEAST_ERROR * power * count) {
                return energy / (2 * count);
            }
            sums.correlate(forward, order, backward, 0, subcarriers);
            reflect(order, (float) (-2 * sums.re() / energy), (float) (-2 * sums.im() / energy));
        }
    }

    /** One stage of the lattice: f += κ·b, b += κ*·f, and a[i] += κ·a*[order − i]. */
    private void reflect(int order, float re, float im) {
        Arithmetic.affine(backward, 0, re, -im, im, re, 0, 0, toForward, 0, subcarriers);
        Arithmetic.affine(forward, order, re, im, -im, re, 0, 0, toBackward, 0, subcarriers);
        Arithmetic.addScaled(toForward, 0, 1, forward, order, subcarriers);
        Arithmetic.addScaled(toBackward, 0, 1, backward, 0, subcarriers);

        taps.copyTo(0, lastTaps, 0, order);
        for (int i = 1; i <= order; i++) {
            taps.re[i] += re * lastTaps.re[order - i] + im * lastTaps.im[order - i];
            taps.im[i] += im * lastTaps.re[order - i] - re * lastTaps.im[order - i];
        }
    }
}
