package lowcrest.dashboard;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Ccdf;

/** The CCDF of sample power: how often a sample passes each level over the mean. */
final class PeakPanel {
    static final String ID = "ccdf";
    static final String TITLE = "Peaks (CCDF)";

    private static final double MOST_DB = 12;
    /** Each curve ends on the floor of the plot, at its peak. */
    private static final int DECADES = 4;

    private static final int POINTS_PER_DECADE = 4;
    /** A share is drawn only if so many samples make it up. */
    private static final int LEAST_SAMPLES = 8;
    /** A curve is kept this long: it is the dearest to work out, and changes little. */
    private static final double KEPT_S = 0.9;

    private final Ccdf ccdf = new Ccdf();
    private final float[] powers = new float[1024];
    private final Map<Panel.Ink, Curve> curves = new EnumMap<>(Panel.Ink.class);

    private record Curve(String name, double atS, List<Double> levelsDb, double peakDb) {}

    /** Replaces the curve of this colour, unless that is of about the same time. */
    void set(Panel.Ink ink, String name, Samples x, int count, double atS) {
        Curve old = curves.get(ink);
        if (old != null && atS - old.atS < KEPT_S) {
            return;
        }
        ccdf.clear();
        for (int at = 0; at < count; at += powers.length) {
            addRun(x, at, Math.min(powers.length, count - at));
        }
        int points = (int) (POINTS_PER_DECADE * Math.log10((double) count / LEAST_SAMPLES));
        curves.put(
                ink,
                new Curve(
                        name,
                        atS,
                        IntStream.rangeClosed(1, points)
                                .mapToObj(point -> ccdf.levelDb(Math.pow(10, -(double) point / POINTS_PER_DECADE)))
                                .toList(),
                        ccdf.power().paprDb()));
    }

    /** In scalar code: compiling three more vector kernels would cost a running node more than they save. */
    private void addRun(Samples x, int from, int count) {
        double energy = 0;
        float peak = 0;
        for (int n = 0; n < count; n++) {
            powers[n] = x.power(from + n);
            energy += powers[n];
            peak = powers[n] > peak ? powers[n] : peak;
        }
        ccdf.add(powers, count, energy, peak);
    }

    /** When the samples of the newest curve were taken. */
    double takenAtS() {
        return curves.values().stream().mapToDouble(Curve::atS).max().orElse(0);
    }

    Panel panel(String caption) {
        if (curves.isEmpty()) {
            return Panel.waiting(ID, TITLE, "No data frame yet.");
        }
        Panel panel = Panel.of(ID, TITLE, caption)
                .axis("x", "power, dB over the mean", 0, MOST_DB)
                .axis("y", "share of samples above", -DECADES, 0)
                .flag("decades");
        double[] gaussian = IntStream.rangeClosed(0, 2 * (int) MOST_DB)
                .mapToDouble(n -> Math.log10(Ccdf.gaussianShare(n / 2.0)))
                .toArray();
        curves.forEach((ink, curve) -> panel.series(
                curve.name,
                Panel.Style.LINE,
                ink,
                DoubleStream.concat(
                                curve.levelsDb.stream().mapToDouble(Double::doubleValue), DoubleStream.of(curve.peakDb))
                        .toArray(),
                IntStream.rangeClosed(1, curve.levelsDb.size() + 1)
                        .mapToDouble(
                                point -> point > curve.levelsDb.size() ? -DECADES : -(double) point / POINTS_PER_DECADE)
                        .toArray()));
        return panel.series("Gaussian (theory)", Panel.Style.DASHED, Panel.Ink.FAINT, 0, 0.5, gaussian);
    }
}
