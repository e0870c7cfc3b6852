package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import lowcrest.Fixtures;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a carrier offset takes out of the sampled band is gone, and does not come back at the other edge. */
class BandEdgeTest {
    private static final double RATE_HZ = 1e6;
    private static final int COUNT = 8192;

    @ParameterizedTest
    @ValueSource(doubles = {0.05, -0.096, 0.3, -0.5, 0.75, 0.96, -1, 1.92, 12})
    void aToneIsKeptOnlyIfItStaysInTheBand(double offsetCycles) {
        for (double cycles = -0.47; cycles < 0.48; cycles += 0.047) {
            Samples heard = heard(offsetCycles, Fixtures.tone(COUNT, cycles, 1));
            double beyond = Math.abs(cycles + offsetCycles) - 0.5;
            if (beyond > 0.015) {
                assertTrue(Signals.powerDbfs(heard) < -85, cycles + ": " + Signals.powerDbfs(heard));
            } else if (beyond < -0.015) {
                Likeness kept = Likeness.of(heard, Fixtures.tone(heard.capacity(), cycles + offsetCycles, 1));
                assertEquals(1, kept.gain(), Math.abs(cycles) < 0.42 ? 0.002 : 0.1, "at " + cycles);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"450e3, 0.1, false", "-450e3, 0.1, true", "-450e3, -0.1, false"})
    void soIsAnInterferer(double toneHz, double offsetCycles, boolean kept) {
        Disturbance recorded =
                new RecordedLoop(Fixtures.tone(20_000, toneHz / RATE_HZ, 1), 20_000, RATE_HZ, RATE_HZ / 4);
        for (Disturbance other : List.of(new Tone(toneHz, RATE_HZ, RATE_HZ / 4), recorded)) {
            Surroundings around = new Surroundings(Optional.empty(), Optional.of(new Interference(other, 0, false)));
            Air air = new Air(settings(offsetCycles, around), RATE_HZ, 4, 1);
            double[] power = {0};
            air.idle(3 * 8000, (samples, count) -> power[0] = new Correlator().energy(samples, 0, count) / count);
            // The receiver's gain is set for what it hears, beside a signal of unit power.
            assertEquals(kept ? Decibels.toPower(-19) / 2 : 0, power[0], kept ? 1e-3 : 1e-8, other.toString());
        }
    }

    private static AirSettings settings(double offsetCycles, Surroundings around) {
        return new AirSettings(
                ChannelModel.AWGN,
                0,
                Double.POSITIVE_INFINITY,
                AirSettings.Reference.FRAME,
                offsetCycles,
                1e6 * RATE_HZ,
                Impairments.NONE,
                around);
    }

    private static Samples heard(double offsetCycles, Samples sent) {
        Samples heard = new Samples(COUNT);
        int[] length = {0};
        Air.forRecording(settings(offsetCycles, Surroundings.PLAIN), RATE_HZ, RATE_HZ, 1, 1, 1)
                .pass(sent, 0, COUNT, 1, (samples, count) -> {
                    samples.copyTo(0, heard, length[0], count);
                    length[0] += count;
                });
        return Signals.slice(heard, 1000, 4096);
    }
}
