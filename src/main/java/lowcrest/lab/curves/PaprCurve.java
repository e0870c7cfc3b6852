package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lowcrest.lab.stats.Proportion;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** How many of so many blocks had each PAPR; {@code counts} goes in steps of a hundredth of a decibel. */
public record PaprCurve(String label, SteadyDrive drive, List<Long> counts, long blocks) {
    private static final int STEPS_PER_DB = 100;

    /** No block's PAPR can pass its length, at most 16384 samples. */
    static final int STEPS = 43 * STEPS_PER_DB;

    static PaprCurve of(String label, SteadyDrive drive, long[] counts) {
        return new PaprCurve(
                label,
                drive,
                Arrays.stream(counts).boxed().toList(),
                Arrays.stream(counts).sum());
    }

    static int step(double paprDb) {
        return (int) Math.round(Math.max(0, paprDb) * STEPS_PER_DB);
    }

    /** The PAPR that this share of the blocks pass; NaN if that is less than one block. */
    public double levelDb(double share) {
        return passedBy(share * blocks);
    }

    /** The lower end of its 95% interval, from the binomial spread of the count above a level. */
    public double lowDb(double share) {
        return share * blocks < 1 ? Double.NaN : passedBy(share * blocks + spread(share) + 1);
    }

    /** The upper end; NaN if the blocks are too few to bound it. */
    public double highDb(double share) {
        return passedBy(share * blocks - spread(share));
    }

    /** The CCDF in steps of 0.05 dB, from the lowest PAPR seen to the zero past the highest. */
    public Curve trace() {
        List<Point> values = new ArrayList<>();
        long atLeast = blocks;
        for (int step = 0; atLeast > 0; atLeast -= counts.get(step++)) {
            if (step % 5 == 0) {
                if (atLeast == blocks) {
                    values.clear();
                }
                values.add(new Proportion(atLeast, blocks).at((double) step / STEPS_PER_DB));
            }
        }
        if (!values.isEmpty()) {
            values.add(Point.of(values.get(values.size() - 1).x() + 5.0 / STEPS_PER_DB, 0));
        }
        return new Curve(label, Style.LINE, values);
    }

    /** The figure for such curves. */
    public static Figure figure(String title) {
        return Figure.ofRates(title, "PAPR, dB", "share of blocks above");
    }

    private double spread(double share) {
        return Proportion.Z * Math.sqrt(blocks * share * (1 - share));
    }

    /** The PAPR of the block of this rank, counting from the highest. */
    private double passedBy(double rank) {
        if (rank < 1 - 1e-9) {
            return Double.NaN;
        }
        int step = STEPS - 1;
        for (long above = counts.get(step); above < Math.round(rank) && step > 0; above += counts.get(step)) {
            step--;
        }
        return (double) step / STEPS_PER_DB;
    }
}
