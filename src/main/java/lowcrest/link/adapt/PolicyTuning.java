package lowcrest.link.adapt;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import lowcrest.io.Row;
import lowcrest.io.TableReader;

/** A value for each {@link Knob}. It is immutable. */
public final class PolicyTuning {
    /** The table that comes with lowcrest, which {@code lowcrest tune} writes. */
    public static final PolicyTuning USUAL = read();

    private final Map<Knob, Double> values;

    private PolicyTuning(Map<Knob, Double> values) {
        this.values = values;
    }

    public double get(Knob knob) {

        return Objects.requireNonNull(values.get(knob), "not in the table");
    }

    public PolicyTuning with(Knob knob, double value) {
        Map<Knob, Double> changed = new EnumMap<>(values);
        changed.put(knob, value);
        return new PolicyTuning(changed);
    }

    private static PolicyTuning read() {
        try (InputStream in = Objects.requireNonNull(PolicyTuning.class.getResourceAsStream("tuning.csv"))) {
            TableReader table = new TableReader("tuning.csv", in);
            Map<Knob, Double> values = new EnumMap<>(Knob.class);
            for (Row row = table.next(/* mayBeLong= */ false); row != null; row = table.next(/* mayBeLong= */ false)) {
                values.put(Knob.of(row.cell(0).text()), row.cell(1).re());
            }

            return new PolicyTuning(values);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the table of tuned constants", e);
        }
    }
}
