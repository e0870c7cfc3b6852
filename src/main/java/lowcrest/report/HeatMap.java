package lowcrest.report;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A grid of values as colours, beside their scale. A few whole numbers get a colour each. */
public final class HeatMap extends Plot {
    final String xLabel;
    final String yLabel;
    final String valueLabel;
    final double[][] rows;

    /**
     * Copies the values. The axes count cells from zero at the bottom left.
     *
     * @param rows the values, as {@code rows[y][x]}; a cell that is missing or not finite stays blank
     */
    public HeatMap(String title, String xLabel, String yLabel, String valueLabel, double[][] rows) {
        super(title);
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.valueLabel = valueLabel;
        this.rows = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }

    /** Of a frame's atoms, which are numbered row after row. */
    public static HeatMap ofAtoms(
            String title, String valueLabel, int rows, int subcarriers, IntToDoubleFunction valueOfAtom) {
        double[][] values = new double[rows][subcarriers];
        for (int atom = 0; atom < rows * subcarriers; atom++) {
            values[atom / subcarriers][atom % subcarriers] = valueOfAtom.applyAsDouble(atom);
        }
        return new HeatMap(title, "subcarrier, from the lowest frequency", "row, in time", valueLabel, values);
    }
}
