package lowcrest.amplifier;

import java.util.Map;
import java.util.TreeMap;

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

    private static double totalDb(Map<String, Double> stagesDb) {
        return stagesDb.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
