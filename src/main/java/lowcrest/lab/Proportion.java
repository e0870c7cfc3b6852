package lowcrest.lab;

/** A count of independent trials and of failures among them, with Wilson's 95% interval. */
public record Proportion(long failures, long trials) {
    private static final double Z = 1.959963984540054;

    public double rate() {
        return (double) failures / trials;
    }

    public double low() {
        return failures == 0 ? 0 : bound(-1);
    }

    public double high() {
        return failures == trials ? 1 : bound(1);
    }

    /** (k + z²/2 ± z·√(k(n − k)/n + z²/4)) / (n + z²). */
    private double bound(int sign) {
        return (failures + Z * Z / 2 + sign * Z * Math.sqrt(rate() * (trials - failures) + Z * Z / 4))
                / (trials + Z * Z);
    }
}
