package lowcrest.live;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lowcrest.dsp.Ccdf;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;

/** The CCDF of sample power: how often a sample passes each level over the mean. */
final class PeakPanel {
    static final String ID = "ccdf";
    static final String TITLE = "Peaks (CCDF)";

    private static final double MOST_DB = 12;
    private static final int POINTS_PER_DECADE = 4;
    /** A share is drawn only if so many samples make it up. */
    private static final int LEAST_SAMPLES = 8;

    private final Ccdf ccdf = new Ccdf();
    private final float[] powers = new float[1024];
    private final Map<Panel.Ink, Curve> curves = new EnumMap<>(Panel.Ink.class);

    private record Curve(String name, List<Double> levelsDb) {}

    /** Replaces the curve of this colour. */
    void set(Panel.Ink ink, String name, Samples x, int count) {
        ccdf.clear();
        for (int at = 0; at < count; at += powers.length) {
            int run = Math.min(powers.length, count - at);
            Rails.power(x, at, 0, 0, powers, 0, run);
            ccdf.add(powers, run, Rails.sum(powers, 0, run), Rails.largest(powers, 0, run, 1));
        }
        int points = (int) (POINTS_PER_DECADE * Math.log10((double) count / LEAST_SAMPLES));
        curves.put(
                ink,
                new Curve(
                        name,
                        IntStream.rangeClosed(1, points)
                                .mapToObj(point -> ccdf.levelDb(Math.pow(10, -(double) point / POINTS_PER_DECADE)))
                                .toList()));
    }

    Panel panel(String caption) {
        if (curves.isEmpty()) {
            return Panel.waiting(ID, TITLE, "No data frame yet.");
        }
        Panel panel = Panel.of(ID, TITLE, caption)
                .axis("x", "dB over the mean power", 0, MOST_DB)
                .axis("y", "share of samples above", -4, 0)
                .flag("decades");
        double[] gaussian = IntStream.rangeClosed(0, 2 * (int) MOST_DB)
                .mapToDouble(n -> Math.log10(Ccdf.gaussianShare(n / 2.0)))
                .toArray();
        curves.forEach((ink, curve) -> panel.series(
                curve.name,
                Panel.Style.LINE,
                ink,
                curve.levelsDb.stream().mapToDouble(Double::doubleValue).toArray(),
                IntStream.rangeClosed(1, curve.levelsDb.size())
                        .mapToDouble(point -> -(double) point / POINTS_PER_DECADE)
                        .toArray()));
        return panel.series("Gaussian (theory)", Panel.Style.DASHED, Panel.Ink.FAINT, 0, 0.5, gaussian);
    }
}
