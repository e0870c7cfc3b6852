package lowcrest.lab.plot;

import java.util.List;

/**
 * Traces that belong on the same axes.
 *
 * @param probability whether the second axis is one, and so logarithmic
 */
public record Plot(String title, String xLabel, String yLabel, boolean probability, List<Trace> traces) {
    public static Plot ofPeaks(String title, List<Trace> traces) {
        return new Plot(title, "PAPR, dB", "share of blocks above", /* probability= */ true, traces);
    }

    public Plot titled(String other) {
        return new Plot(other, xLabel, yLabel, probability, traces);
    }
}
