package lowcrest.link.adapt;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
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
    /** The table has NR at these rates. Between them, its gap to the constellation's own limit is taken to run straight. */
    private static final List<Code> MEASURED_RATES = DoubleStream.of(0.2, 1 / 3.0, 0.5, 2 / 3.0, 0.8, 0.925)
            .mapToObj(Code::nr)
            .toList();

    /** The codes that the table has rows for. */
    public static final List<Code> MEASURED_CODES = Stream.concat(
                    Stream.of(Code.values()).filter(code -> !code.isRateless()), MEASURED_RATES.stream())
            .toList();

    private static final Map<String, Threshold> TABLE = read();

    public static Threshold of(Modulation modulation, Code code) {
        if (!code.isRateless()) {
            return row(modulation, code);
        }
        int above = 1;
        while (above < MEASURED_RATES.size() - 1 && MEASURED_RATES.get(above).rate() < code.rate()) {
            above++;
        }
        Code lower = MEASURED_RATES.get(above - 1);
        Code upper = MEASURED_RATES.get(above);
        Threshold low = row(modulation, lower);
        Threshold high = row(modulation, upper);
        double share = Math.max(0, (code.rate() - lower.rate()) / (upper.rate() - lower.rate()));
        double gapDb = (1 - share) * (low.snrDb - limitDb(modulation, lower))
                + share * (high.snrDb - limitDb(modulation, upper));
        return new Threshold(
                limitDb(modulation, code) + gapDb, (1 - share) * low.spreadDb + share * high.spreadDb, (int)
                        Math.round(low.bytes * code.rate() / lower.rate()));
    }

    /** The SNR at which a bit of this modulation carries as much information as the code's rate. */
    private static double limitDb(Modulation modulation, Code code) {
        return Decibels.ofPower(EffectiveSnrMap.of(modulation, EffectiveSnrMap.Measure.INFORMATION)
                .snrFor(1 - code.rate()));
    }

    private static Threshold row(Modulation modulation, Code code) {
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
