package lowcrest.lab.stats;

import lowcrest.report.Figure.Point;

/**
 * Failures among trials, with Wilson's 95% interval. Where failures come in bursts, both counts are first divided by the
 * design effect (Kish, 1965): the variance seen, over that of independent trials.
 */
public record Proportion(long failures, long trials, double designEffect) {
    public static final double Z = 1.959963984540054;

    /** Of independent trials. */
    public Proportion(long failures, long trials) {
        this(failures, trials, 1);
    }

    public double rate() {
        return (double) failures / trials;
    }

    /** Whether there are failures, but too few independent ones for a narrow interval. */
    public boolean isRough() {
        return failures > 0 && failures / designEffect < 10 && low() < rate() / 2;
    }

    public double low() {
        return failures == 0 ? 0 : bound(-1);
    }

    public double high() {
        return failures == trials ? 1 : bound(1);
    }

    /** The rate and its interval, as a point of a figure. */
    public Point at(double x) {
        return new Point(x, rate(), low(), high());
    }

    /** (k + z²/2 ± z·√(k(n − k)/n + z²/4)) / (n + z²). */
    private double bound(int sign) {
        double k = failures / designEffect;
        double n = trials / designEffect;
        return (k + Z * Z / 2 + sign * Z * Math.sqrt(k * (n - k) / n + Z * Z / 4)) / (n + Z * Z);
    }
}
