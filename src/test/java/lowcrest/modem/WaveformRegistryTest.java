package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.spi.BlockPrecoder;
import lowcrest.spi.WaveformProvider;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaveformRegistryTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    /** Turns each pair of neighbours by one angle, and back by another. */
    private record Turn(String name, int id, double angle, double back, float gain)
            implements WaveformProvider, BlockPrecoder {
        @Override
        public BlockPrecoder precoder(int subcarriers) {
            return this;
        }

        @Override
        public void spread(float[] re, float[] im) {
            turn(re, angle);
            turn(im, angle);
        }

        @Override
        public void despread(float[] re, float[] im) {
            turn(re, -back);
            turn(im, -back);
        }

        private void turn(float[] x, double by) {
            for (int k = 0; k < x.length; k += 2) {
                double first = x[k] * Math.cos(by) - x[k + 1] * Math.sin(by);
                x[k + 1] = gain * (float) (x[k] * Math.sin(by) + x[k + 1] * Math.cos(by));
                x[k] = gain * (float) first;
            }
        }
    }

    private static Waveform waveform(Turn turn) {
        return WaveformRegistry.of(List.of(), List.of(turn))
                .kinds()
                .get(0)
                .factory()
                .apply(PROFILE);
    }

    @ParameterizedTest
    @CsvSource({"45, true", "30, false"})
    void aSymbolsErrorIsItsSubcarriersWeightedByTheirShares(double degrees, boolean even) {
        double angle = Math.toRadians(degrees);
        Waveform waveform = waveform(new Turn("turn", 32, angle, angle, 1));
        float[] snr = new float[PROFILE.subcarriers()];
        float[] expected = new float[snr.length];
        for (int k = 0; k < snr.length; k++) {
            snr[k] = k + 1;
        }
        for (int k = 0; k < snr.length; k++) {
            double error =
                    Math.pow(Math.cos(angle), 2) / (1 + snr[k]) + Math.pow(Math.sin(angle), 2) / (1 + snr[k ^ 1]);
            expected[k] = (float) (1 / error - 1);
        }
        float[] predicted = new float[snr.length];
        waveform.predictSnr(snr, predicted);
        assertArrayEquals(expected, predicted, 1e-3f);
        assertEquals(2, waveform.bandAt(6));
        assertEquals(even, waveform.canceller() != null);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 2, the energy 4", "0.4, 1, despread does not undo spread"})
    void aTransformThatIsNotUnitaryIsRefused(double back, float gain, String cause) {
        Turn wrong = new Turn("turn", 32, 0.5, back, gain);
        String message = assertThrows(BadInput.class, () -> waveform(wrong)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @ParameterizedTest
    @CsvSource({
        "b, 31, from 32 to 47",
        "b, 48, from 32 to 47",
        "b, 40, id of a",
        "wht, 33, id of wht",
        "auto, 33, name",
        "B:, 33, name"
    })
    void aBadNameOrIdIsNamed(String name, int id, String cause) {
        WaveformRegistry registry =
                WaveformRegistry.of(WaveformKind.ALL, List.of(new Turn("a", 40, 0, 0, 1), new Turn(name, id, 0, 0, 1)));
        assertTrue(
                registry.fault().orElseThrow().contains(cause), registry.fault().orElseThrow());
        assertEquals(WaveformKind.ALL, registry.kinds());
    }

    @Test
    void aUsersIdIsAnUnknownModeWithoutItsProvider() {
        FrameHeader header = new FrameHeader();
        header.waveformId = WaveformProvider.FIRST_ID;
        assertNull(Mode.of(header));
        assertFalse(WaveformKind.ALL.stream().anyMatch(kind -> kind.id() >= WaveformProvider.FIRST_ID));
    }
}
