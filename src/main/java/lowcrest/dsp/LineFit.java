package lowcrest.dsp;

/** A weighted least-squares line through points that come one at a time. */
public final class LineFit {
    private double weights;
    private double meanX;
    private double meanY;
    private double xx;
    private double xy;

    public void clear() {
        weights = 0;
        meanX = 0;
        meanY = 0;
        xx = 0;
        xy = 0;
    }

    /**
     * Takes in a point.
     *
     * @param weight one over the variance of y
     */
    public void add(double x, double y, double weight) {
        weights += weight;
        double dx = x - meanX;
        meanX += dx * weight / weights;
        meanY += (y - meanY) * weight / weights;
        xx += weight * dx * (x - meanX);
        xy += weight * dx * (y - meanY);
    }

    /** The most probable slope, given that slopes scatter about zero with this standard deviation. */
    public double slope(double priorDeviation) {
        return xy / (xx + 1 / (priorDeviation * priorDeviation));
    }

    /** The line through the points' centre with any slope, at x. */
    public double along(double slope, double x) {
        return meanY + slope * (x - meanX);
    }

    /** The line with the most probable slope, at x. */
    public double at(double x, double priorDeviation) {
        return along(slope(priorDeviation), x);
    }
}
