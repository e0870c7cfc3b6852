package lowcrest.link;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;

/**
 * The SNR, as the receiver reports it, at which half of a mode's frames are lost on a flat channel. The table is what {@code
 * lowcrest thresholds} writes.
 *
 * @param spreadDb the error curve's standard deviation, taken as a normal distribution
 * @param bytes the size of the frames measured
 */
public record Threshold(double snrDb, double spreadDb, int bytes) {
    private static final Map<String, Threshold> TABLE = read();

    public static Threshold of(Modulation modulation, Code code) {
        return Objects.requireNonNull(TABLE.get(modulation.label() + "," + code.label()), "not in the table");
    }

    /** For frames of another size. Each tenfold of it moves the curve by about one and a half of its deviations. */
    double snrDb(double frameBytes) {
        return snrDb + 1.5 * spreadDb * Math.log10(frameBytes / bytes);
    }

    private static Map<String, Threshold> read() {
        try (InputStream table = Objects.requireNonNull(Threshold.class.getResourceAsStream("thresholds.csv"))) {
            return new String(table.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .collect(Collectors.toUnmodifiableMap(
                            cells -> cells[0] + "," + cells[1],
                            cells -> new Threshold(
                                    Double.parseDouble(cells[3]),
                                    Double.parseDouble(cells[4]),
                                    Integer.parseInt(cells[2]))));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the table of thresholds", e);
        }
    }
}
