package lowcrest.radio;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import lowcrest.amplifier.Converter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
    /** The node runs at 8 MS/s on a carrier of 915 MHz, and the radio has 8 bits. */
    @ParameterizedTest
    @CsvSource({
        "915e6,   8e6,  7e6,   3.2e6,  8, 0.992",
        "915e6,   8e6,  2.5e6, 1.25e6, 8, 0.992",
        "916.5e6, 8e6,  8e6,   1.7e6,  8, 0.992",
        "915e6,   4e6,  0,     1.6e6,  7, 0.85",
        "916.5e6, 20e6, 10e6,  3.2e6,  8, 0.85"
    })
    void aPredistorterGetsOnlyTheBandThatTheRadioPasses(
            double frequencyHz, double rateHz, double filterHz, double flatHz, int bits, double peak) {
        Converter converter = new Tuning(frequencyHz, rateHz, filterHz, Map.of(), "", false).converter(8, 8e6, 915e6);
        assertEquals(flatHz, converter.passband() * 8e6, 1);
        assertEquals(bits, converter.bits());
        assertEquals(peak, converter.peak(), 1e-3);
    }
}
