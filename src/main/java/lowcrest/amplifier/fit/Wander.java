package lowcrest.amplifier.fit;

import java.util.Arrays;
import java.util.List;
import lowcrest.amplifier.fit.Lines.Point;

/** The slow part of the oscillators' phase noise: a moving mean of the phases that the carrier offset leaves. */
final class Wander {
    private static final int HALF_WINDOW_SAMPLES = 8192;

    /** Less wander than this is left: it may be the amplifier's own phase, which follows its temperature. */
    private static final double LEAST_RAD = 0.02;

    private final double[] places;
    private final double[] phasesRad;

    /** It is zero unless the mean of each point's neighbours foretells that point better than zero does. */
    Wander(List<Point> leftOver) {
        places = leftOver.stream().mapToDouble(Point::x).toArray();
        phasesRad = new double[places.length];
        double errorWithout = 0;
        double errorWith = 0;
        for (int n = 0, from = 0; n < places.length; n++) {
            while (places[from] < places[n] - HALF_WINDOW_SAMPLES) {
                from++;
            }
            double sum = 0;
            double weights = Double.MIN_NORMAL;
            for (int k = from; k < places.length && places[k] <= places[n] + HALF_WINDOW_SAMPLES; k++) {
                double weight = k == n ? 0 : leftOver.get(k).weight();
                sum += weight * leftOver.get(k).y();
                weights += weight;
            }
            Point own = leftOver.get(n);
            errorWithout += own.weight() * own.y() * own.y();
            errorWith += own.weight() * Math.pow(own.y() - sum / weights, 2);
            phasesRad[n] = (sum + own.weight() * own.y()) / (weights + own.weight());
        }
        double power = Arrays.stream(phasesRad).map(rad -> rad * rad).average().orElse(0);
        if (!(power > LEAST_RAD * LEAST_RAD && Lines.isWorthwhile(errorWithout, errorWith, places.length))) {
            Arrays.fill(phasesRad, 0);
        }
    }

    double atRad(double n) {
        int found = Arrays.binarySearch(places, n);
        int after = Math.min(places.length - 1, found >= 0 ? found : -found - 1);
        if (after == 0 || places[after] <= n) {
            return phasesRad[after];
        }
        double share = (places[after] - n) / (places[after] - places[after - 1]);
        return share * phasesRad[after - 1] + (1 - share) * phasesRad[after];
    }
}
