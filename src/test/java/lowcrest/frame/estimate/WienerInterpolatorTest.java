package lowcrest.frame.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WienerInterpolatorTest {
    private static final int STEP = 1000;
    private static final int[] STARTS =
            IntStream.range(0, WienerInterpolator.TAPS).map(n -> n * STEP).toArray();

    private final WienerInterpolator wiener = new WienerInterpolator();

    /** The least error in estimating a constant of unit power from N looks is σ²/(N + σ²). */
    @ParameterizedTest
    @CsvSource({"1, 0.1", "3, 0.5", "6, 0.01"})
    void aStillChannelIsAveraged(int count, double noise) {
        wiener.set(STARTS, 0, count, 0, noise);
        assertEquals(noise / (count + noise), wiener.aim(0.4 * STEP), 3e-5);
        assertEquals(1 / (count + noise), wiener.weight(0), 1e-4);
    }

    /**
     * Clarke's channel is a sum of tones at f·cos α, so the weights' true error is the mean over α of their error on one tone, and the noise
     * that they pass. The predicted error, for a flat spectrum, must be near it.
     */
    @ParameterizedTest
    @CsvSource({"0.5, 0.01, 2.5", "1.3, 0.001, 2.5", "1.3, 0.01, 2.3", "2, 0.003, 2.5", "1, 0.003, 0.5"})
    void thePredictedErrorIsThatOnClarkesChannel(double stepRad, double noise, double steps) {
        wiener.set(STARTS, 0, STARTS.length, stepRad / STEP, noise);
        double predicted = wiener.aim(steps * STEP);
        double error = 0;
        for (int degree = 0; degree < 180; degree++) {
            double turnRad = stepRad * Math.cos(Math.toRadians(degree + 0.5));
            double re = -1;
            double im = 0;
            for (int tap = 0; tap < STARTS.length; tap++) {
                re += wiener.weight(tap) * Math.cos(turnRad * (tap - steps));
                im += wiener.weight(tap) * Math.sin(turnRad * (tap - steps));
            }
            error += (re * re + im * im) / 180;
        }
        for (int tap = 0; tap < STARTS.length; tap++) {
            error += noise * wiener.weight(tap) * wiener.weight(tap);
        }
        assertEquals(0, Decibels.ofPower(predicted / error), 1);
        assertTrue(error < 1.3 * noise, error + " from blocks with " + noise);
    }
}
