package lowcrest.radio;

import java.util.Map;
import lowcrest.amplifier.Converter;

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
    /**
     * What a transmitter with these settings does to a node's samples. A slow rate, a narrow filter and a tuning offset each leave a
     * predistorter less bandwidth.
     */
    public Converter converter(int bits, double nodeRateHz, double carrierHz) {
        double flatHz = Math.min(Converter.USUAL_PASSBAND * rateHz, filterHz > 0 ? filterHz / 2 : rateHz);
        Converter direct = Converter.ofBits(bits).within((flatHz - Math.abs(frequencyHz - carrierHz)) / nodeRateHz);
        return Retuner.isSameRate(rateHz, nodeRateHz) ? direct : direct.resampled(rateHz / nodeRateHz);
    }

    public Tuning withFilter(double hz) {
        return new Tuning(frequencyHz, rateHz, hz, gainsDb, antenna, biasTee);
    }

    public Tuning withGains(Map<String, Double> db) {
        return new Tuning(frequencyHz, rateHz, filterHz, db, antenna, biasTee);
    }
}
