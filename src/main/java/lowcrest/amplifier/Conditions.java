package lowcrest.amplifier;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.TreeMap;
import lowcrest.io.JsonPart;

/**
 * The settings under which an amplifier was measured. A figure that is not known is NaN.
 *
 * @param gainsDb the transmitter's, by stage; empty if not known
 */
public record Conditions(double sampleRateHz, double frequencyHz, Map<String, Double> gainsDb) {
    public static final Conditions UNKNOWN = new Conditions(Double.NaN, Double.NaN, Map.of());

    public Conditions {
        gainsDb = new TreeMap<>(gainsDb);
    }

    /** Reads the keys that {@link #writeTo} writes. */
    public static Conditions read(JsonPart part) {
        return new Conditions(hertz(part, "sample_rate_hz"), hertz(part, "frequency_hz"), part.gains("tx_gains_db"));
    }

    /** Adds its keys to a file's object, and returns that. */
    public ObjectNode writeTo(ObjectNode node) {
        node.put("sample_rate_hz", Double.isNaN(sampleRateHz) ? null : Double.valueOf(sampleRateHz));
        node.put("frequency_hz", Double.isNaN(frequencyHz) ? null : Double.valueOf(frequencyHz));
        gainsDb.forEach(node.putObject("tx_gains_db")::put);
        return node;
    }

    /** Whether both rates are known and differ by more than clocks do. */
    public boolean rateDiffers(double otherHz) {
        return Math.abs(otherHz / sampleRateHz - 1) > 1e-3;
    }

    /** Whether both carriers are known and differ by more than crystals do. */
    public boolean frequencyDiffers(double otherHz) {
        return Math.abs(otherHz / frequencyHz - 1) > 1e-4;
    }

    /** Whether both sets of gains are known and add up differently. */
    public boolean gainsDiffer(Map<String, Double> otherDb) {
        return !gainsDb.isEmpty() && !otherDb.isEmpty() && Math.abs(totalDb(gainsDb) - totalDb(otherDb)) > 0.01;
    }

    private static double hertz(JsonPart part, String key) {
        return part.node().hasNonNull(key) ? part.number(key, 0, 1e13) : Double.NaN;
    }

    private static double totalDb(Map<String, Double> stagesDb) {
        return stagesDb.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
