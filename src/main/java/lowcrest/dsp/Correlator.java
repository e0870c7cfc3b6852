package lowcrest.dsp;

/**
 * Sums over runs of samples. The latest complex result is kept in the object, so nothing is allocated. Lanes are added in
 * a fixed order, which {@code reduceLanes} does not promise and seeded results need.
 */
public final class Correlator {
    /** Longer runs are summed in pieces, so that float accumulators keep their precision. */
    private static final int PIECE = 2048;

    private final float[] lanes = new float[3 * Simd.MAX_LANES];
    private double re;
    private double im;

    /** Σ a·b*, read back with {@link #re}, {@link #im}, {@link #magnitude} and {@link #angleRad}. */
    public Correlator correlate(Samples a, int aFrom, Samples b, int bFrom, int count) {
        re = 0;
        im = 0;
        int n = 0;
        while (Simd.ENABLED && count - n >= Simd.MAX_LANES) {
            n += VectorCorrelator.correlate(
                    a.re, a.im, aFrom + n, b.re, b.im, bFrom + n, Math.min(PIECE, count - n), lanes);
            re += laneSum(0);
            im += laneSum(Simd.MAX_LANES);
        }
        for (; n < count; n++) {
            re += a.re[aFrom + n] * b.re[bFrom + n] + a.im[aFrom + n] * b.im[bFrom + n];
            im += a.im[aFrom + n] * b.re[bFrom + n] - a.re[aFrom + n] * b.im[bFrom + n];
        }
        return this;
    }

    /** Σ w·x for real weights, read back with {@link #re} and {@link #im}. */
    public void weigh(Samples x, int from, float[] w, int wFrom, int count) {
        int n = Simd.ENABLED ? VectorCorrelator.weigh(x.re, x.im, from, w, wFrom, count, lanes) : 0;
        re = Simd.ENABLED ? laneSum(0) : 0;
        im = Simd.ENABLED ? laneSum(Simd.MAX_LANES) : 0;
        for (; n < count; n++) {
            re += x.re[from + n] * w[wFrom + n];
            im += x.im[from + n] * w[wFrom + n];
        }
    }

    /** Σ |x|². */
    public double energy(Samples x, int from, int count) {
        double total = 0;
        int n = 0;
        while (Simd.ENABLED && count - n >= Simd.MAX_LANES) {
            n += VectorCorrelator.energy(x.re, x.im, from + n, Math.min(PIECE, count - n), lanes);
            total += laneSum(0);
        }
        for (; n < count; n++) {
            total += x.power(from + n);
        }
        return total;
    }

    /** Σ |x|², and in the same pass Σ x, which is read back with {@link #re} and {@link #im}. */
    public double energyAndSum(Samples x, int from, int count) {
        double total = 0;
        re = 0;
        im = 0;
        int n = 0;
        while (Simd.ENABLED && count - n >= Simd.MAX_LANES) {
            n += VectorCorrelator.moments(x.re, x.im, from + n, Math.min(PIECE, count - n), lanes);
            re += laneSum(0);
            im += laneSum(Simd.MAX_LANES);
            total += laneSum(2 * Simd.MAX_LANES);
        }
        for (; n < count; n++) {
            re += x.re[from + n];
            im += x.im[from + n];
            total += x.power(from + n);
        }
        return total;
    }

    /** Σ x, on one rail. */
    public double sum(float[] x, int from, int count) {
        double total = 0;
        int n = 0;
        while (Simd.ENABLED && count - n >= Simd.MAX_LANES) {
            n += VectorCorrelator.sum(x, from + n, Math.min(PIECE, count - n), lanes);
            total += laneSum(0);
        }
        for (; n < count; n++) {
            total += x[from + n];
        }
        return total;
    }

    public double re() {
        return re;
    }

    public double im() {
        return im;
    }

    public double magnitude() {
        return Math.sqrt(re * re + im * im);
    }

    public double angleRad() {
        return Math.atan2(im, re);
    }

    private float laneSum(int at) {
        return ((lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]))
                + ((lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]));
    }
}
