package lowcrest.radio;

import java.util.Map;

/**
 * One direction of a device, as it is to be set or as it was read back.
 *
 * @param filterHz 0 if the device has none to set
 * @param antenna empty for the device's own choice
 */
public record Tuning(
        double frequencyHz,
        double rateHz,
        double filterHz,
        Map<String, Double> gainsDb,
        String antenna,
        boolean biasTee) {
    Tuning withGains(Map<String, Double> db) {
        return new Tuning(frequencyHz, rateHz, filterHz, db, antenna, biasTee);
    }
}
