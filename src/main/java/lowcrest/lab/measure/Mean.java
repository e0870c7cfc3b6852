package lowcrest.lab.measure;

/** The mean of independent values, and Student's 95% interval for it. */
final class Mean {
    private static final double Z = 1.96;

    private long count;
    private double mean;
    private double squares;

    /** Passes over a value that is not finite. */
    void add(double value) {
        if (Double.isFinite(value)) {
            double change = value - mean;
            mean += change / (double) ++count;
            squares += change * (value - mean);
        }
    }

    double value() {
        return count == 0 ? Double.NaN : mean;
    }

    /** NaN under four values. The quantile is Fisher's expansion, which is within 3% from there. */
    double halfWidth() {
        double freedom = count - 1.0;
        double t = Z
                + (Z * Z * Z + Z) / (4 * freedom)
                + (5 * Math.pow(Z, 5) + 16 * Z * Z * Z + 3 * Z) / (96 * freedom * freedom);
        return count < 4 ? Double.NaN : t * Math.sqrt(squares / freedom / (double) count);
    }
}
