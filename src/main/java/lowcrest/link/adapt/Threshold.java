package lowcrest.link.adapt;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.io.Row;
import lowcrest.io.TableReader;

/**
 * The SNR, as the receiver measures it, at which half of a mode's frames are lost on a flat channel. The table is what {@code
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
        try (InputStream in = Objects.requireNonNull(Threshold.class.getResourceAsStream("thresholds.csv"))) {
            TableReader table = new TableReader("thresholds.csv", in);
            Map<String, Threshold> thresholds = new HashMap<>();
            for (Row row = table.next(/* mayBeLong= */ false); row != null; row = table.next(/* mayBeLong= */ false)) {
                Threshold threshold = new Threshold(
                        row.cell(3).re(), row.cell(4).re(), (int) row.cell(2).re());
                thresholds.put(row.cell(0).text() + "," + row.cell(1).text(), threshold);
            }
            return thresholds;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the table of thresholds", e);
        }
    }
}
