package lowcrest.lab.plot;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One value for each atom of a frame.
 *
 * @param rows in time order, each with its lowest frequency first
 */
public record Grid(String title, String valueLabel, List<List<Double>> rows) {
    /** Of atoms that are numbered row after row. */
    public static Grid of(String title, String valueLabel, int rows, int subcarriers, IntToDoubleFunction valueOfAtom) {
        return new Grid(
                title,
                valueLabel,
                IntStream.range(0, rows)
                        .mapToObj(row -> IntStream.range(row * subcarriers, (row + 1) * subcarriers)
                                .mapToDouble(valueOfAtom)
                                .boxed()
                                .toList())
                        .toList());
    }

    public Grid titled(String other) {
        return new Grid(other, valueLabel, rows);
    }
}
