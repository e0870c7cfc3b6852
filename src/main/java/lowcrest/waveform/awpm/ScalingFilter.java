package lowcrest.waveform.awpm;

/** A wavelet's low-pass response m(ω), with m(0) = 1 and |m(ω)|² + |m(ω + π)|² = 1. */
final class ScalingFilter {
    private static final int CEPSTRUM_POINTS = 512;
    private static final int CEPSTRUM_TERMS = 96;

    private final int wavelet;
    private final double[] cepstrum = new double[CEPSTRUM_TERMS];

    /** See {@link Basis}; Shannon's needs no filter. */
    ScalingFilter(int wavelet) {
        this.wavelet = wavelet;
        for (int point = 0; wavelet != Basis.MEYER && point < CEPSTRUM_POINTS; point++) {
            double omega = 2 * Math.PI * point / CEPSTRUM_POINTS;
            double share = Math.log(remainder(omega)) / CEPSTRUM_POINTS;
            for (int n = 1; n < CEPSTRUM_TERMS; n++) {
                cepstrum[n] += share * Math.cos(n * omega);
            }
        }
    }

    /**
     * Meyer's is cos(π/2·ν(3|ω|/π − 1)), with ν(x) = x⁴(35 − 84x + 70x² − 20x³) from 0 to 1. It is sampled exactly: the usual
     * {@code dmey} taps are orthogonal only to about −45 dB. Daubechies' with N moments is cos^N(ω/2)·√P(ω).
     */
    double amplitude(double omega) {
        if (wavelet != Basis.MEYER) {
            return Math.pow(Math.cos(omega / 2), wavelet) * Math.sqrt(remainder(omega));
        }
        double x = Math.max(0, Math.min(1, 3 * Math.abs(Math.IEEEremainder(omega, 2 * Math.PI)) / Math.PI - 1));
        return Math.cos(Math.PI / 2 * Math.pow(x, 4) * (35 + x * (-84 + x * (70 - 20 * x))));
    }

    /** Daubechies' filters have the least phase, which is the Hilbert transform of the log amplitude. */
    double phaseRad(double omega) {
        double phase = wavelet == Basis.MEYER ? 0 : -wavelet * omega / 2;
        for (int n = 1; n < CEPSTRUM_TERMS; n++) {
            phase -= cepstrum[n] * Math.sin(n * omega);
        }
        return phase;
    }

    /** P(ω) = Σ C(N − 1 + k, k)·sin^2k(ω/2), for k below N (Daubechies, 1988). */
    private double remainder(double omega) {
        double y = Math.pow(Math.sin(omega / 2), 2);
        double sum = 0;
        double term = 1;
        for (int k = 0; k < wavelet; k++) {
            sum += term;
            term *= y * (wavelet + k) / (k + 1);
        }
        return sum;
    }
}
