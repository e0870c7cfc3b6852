package lowcrest.radio;

import java.util.List;
import java.util.Map;

/**
 * What a device can do in one direction.
 *
 * @param goodRatesHz the rates to choose from unasked; some that a radio accepts serve it badly
 * @param gains each stage's range in decibels, in the device's order
 * @param heldGains further stages, in the driver's own units, which are left alone unless the user names them
 * @param bits the converter's resolution; 0 if unknown
 */
public record Abilities(
        List<Range> frequenciesHz,
        List<Range> ratesHz,
        List<Range> goodRatesHz,
        List<Range> filtersHz,
        Map<String, Range> gains,
        Map<String, Range> heldGains,
        List<String> antennas,
        int bits) {
    /** With no held stages. */
    public Abilities(
            List<Range> frequenciesHz,
            List<Range> ratesHz,
            List<Range> goodRatesHz,
            List<Range> filtersHz,
            Map<String, Range> gains,
            List<String> antennas,
            int bits) {
        this(frequenciesHz, ratesHz, goodRatesHz, filtersHz, gains, Map.of(), antennas, bits);
    }
}
