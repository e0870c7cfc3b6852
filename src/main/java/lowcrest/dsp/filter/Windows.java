package lowcrest.dsp.filter;

import java.util.Arrays;

/** Windows, and the low-pass filters made with them. */
public final class Windows {
    private static final double TAPER_BETA = 14;

    private Windows() {}

    /** sin²(π(n + ½)/N): the Hann window, sampled between its zeros. */
    public static float[] hann(int length) {
        float[] window = new float[length];
        for (int n = 0; n < length; n++) {
            window[n] = (float) Math.pow(Math.sin(Math.PI * (n + 0.5) / length), 2);
        }
        return window;
    }

    /** A raised cosine from 0 to 1, which adds up to 1 with its own mirror image. */
    public static float[] rise(int length) {
        return Arrays.copyOf(hann(2 * length), length);
    }

    /** Ones between two tapers, w²[n] + w²[taper − 1 − n] = 1, derived from Kaiser's window (Princen and Bradley's condition). */
    public static float[] flatTop(int length, int taper) {
        double[] sums = new double[taper + 1];
        for (int n = 0; n <= taper; n++) {
            double t = 2.0 * n / taper - 1;
            sums[n] = (n == 0 ? 0 : sums[n - 1]) + besselI0(TAPER_BETA * Math.sqrt(1 - t * t));
        }
        float[] window = new float[length];
        Arrays.fill(window, 1);
        for (int n = 0; n < taper; n++) {
            window[n] = window[length - 1 - n] = (float) Math.sqrt(sums[n] / sums[taper]);
        }
        return window;
    }

    /**
     * A Kaiser-windowed sinc with unit gain at DC.
     *
     * @param centre where the peak lies, in samples from the first tap; may be fractional
     * @param halfWidth samples from the peak to the window's edge
     * @param cutoff cycles per sample; 0.5 makes an interpolator
     */
    public static float[] lowPass(int length, double centre, double halfWidth, double cutoff, double beta) {
        double[] taps = new double[length];
        double sum = 0;
        for (int n = 0; n < length; n++) {
            double t = n - centre;
            if (Math.abs(t) <= halfWidth) {
                double angle = 2 * Math.PI * cutoff * t;
                double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
                taps[n] = sinc * besselI0(beta * Math.sqrt(1 - t * t / (halfWidth * halfWidth)));
                sum += taps[n];
            }
        }
        float[] scaled = new float[length];
        for (int n = 0; n < length; n++) {
            scaled[n] = (float) (taps[n] / sum);
        }
        return scaled;
    }

    /** I₀(x) = Σ ((x/2)^k / k!)². */
    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-12 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
