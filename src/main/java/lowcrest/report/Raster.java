package lowcrest.report;

import java.util.Arrays;

/** A picture of many values over two measured axes. Where cells are smaller than a pixel, the highest is shown. */
public final class Raster extends Plot {
    /** An axis from the outer edge of the first cell to that of the last, or the values at the ends of the colours. */
    public record Span(String label, double from, double to) {}

    /** Shades count from 1, and 0 is a blank cell. */
    private static final int SHADES = 255;

    final Scale x;
    final Scale y;
    final Scale value;
    final int columns;
    /** Row after row, from the bottom. */
    final byte[] shades;

    /**
     * Keeps the values to one part in 254 of their span.
     *
     * @param rows the values, as {@code rows[y][x]}; NaN stays blank, and one beyond the span takes its end's colour
     */
    public Raster(String title, Span x, Span y, Span value, double[][] rows) {
        super(title);
        this.x = Scale.between(x);
        this.y = Scale.between(y);
        this.value = Scale.between(value);
        columns = Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
        shades = new byte[rows.length * columns];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < rows[row].length; column++) {
                double share = Math.max(0, Math.min(1, (rows[row][column] - value.from) / (value.to - value.from)));
                shades[row * columns + column] =
                        (byte) (Double.isNaN(share) ? 0 : 1 + Math.round(share * (SHADES - 1)));
            }
        }
    }
}
