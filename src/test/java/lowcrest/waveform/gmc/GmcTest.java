package lowcrest.waveform.gmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import lowcrest.Fixtures;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GmcTest {
    private static final int BLOCKS = 100;

    /** Two paths with a deep fade between them, and noise. The receiver is another instance, which has only the parameters. */
    @ParameterizedTest
    @CsvSource({"weak, MMSE, 4", "weak, ZF, 4", "strong, MMSE, 2", "hann, MMSE, 8", "weak, MMSE, 1"})
    void symbolsComeBackUnbiasedAtTheSnrClaimed(String pulse, Equalizer equalizer, int oversample) {
        Trial trial = new Trial(pulse, oversample, 0.8f, 0.03f, equalizer);

        double normalisedError = 0;
        for (int n = 0; n < trial.sent.capacity(); n++) {
            normalisedError += trial.soft.snr[n] * trial.error.power(n);
        }
        assertEquals(1, normalisedError / trial.sent.capacity(), 0.06);
        assertEquals(
                0,
                new Correlator()
                                .correlate(trial.error, 0, trial.sent, 0, trial.sent.capacity())
                                .magnitude()
                        / trial.sent.capacity(),
                0.01);
    }

    /** One tap an atom would stop near −25 dB. The outermost atoms need the response past the band. */
    @ParameterizedTest
    @ValueSource(strings = {"weak", "strong", "hann"})
    void anEchoLeavesNoSubcarrierWithAnErrorFloor(String pulse) {
        Trial trial = new Trial(pulse, 4, 0.7f, 1e-8f, Equalizer.MMSE);

        int rows = trial.sent.capacity() / 128;
        for (int k = 0; k < 128; k++) {
            double error = 0;
            for (int row = 0; row < rows; row++) {
                error += trial.error.power(128 * row + k) / rows;
            }
            assertTrue(Decibels.ofPower(error) < -38, k + ": " + Decibels.ofPower(error));
        }
    }

    @Test
    void theUsualLatticeFitsAnEighthMoreThanOfdm() {
        assertEquals(18 * 128, new Gmc(Profile.DEFAULT).symbols(16));
        assertEquals(0, new Gmc(Profile.DEFAULT).symbols(1));
    }

    private static final class Trial {
        final Samples sent;
        final SoftSymbols soft;
        final Samples error;

        Trial(String pulse, int oversample, float echo, float noise, Equalizer equalizer) {
            Profile profile = new Profile(128, 32, 8, oversample, 8e6);
            Samples response = new Samples(128);
            for (int k = 0; k < 128; k++) {
                double angle = -2 * Math.PI * (k - 64) * 3 / 128;
                response.re[k] = (float) (1 + echo * Math.cos(angle));
                response.im[k] = (float) (echo * Math.sin(angle));
            }
            byte[] parameters = new byte[2];
            int length =
                    Gmc.planner(WaveformSettings.of(Map.of("pulse", pulse))).plan(new float[0], parameters);
            Waveform sender = new Gmc(profile);
            Waveform receiver = new Gmc(profile);
            assertTrue(sender.configure(parameters, length) && receiver.configure(parameters, length));

            int total = sender.symbols(BLOCKS);
            sent = new Samples(total);
            Modulation.QPSK.decide(Fixtures.noise(total, 1), 0, total, sent);
            int count = BLOCKS * profile.blockSamples();
            Samples burst = new Samples(count + profile.blockSamples());
            sender.modulate(sent, BLOCKS, burst, 0);
            assertEquals(1, new Correlator().energy(burst, 0, count) / count, 0.02);

            Samples heard = Fixtures.copy(burst);
            Arithmetic.addScaled(burst, 0, echo, heard, 3 * oversample, count);
            new GaussianNoise(2).add(heard, 0, heard.capacity(), noise * oversample);
            soft = new SoftSymbols(total);
            receiver.demodulate(heard, 0, BLOCKS, Fixtures.still(response, noise, equalizer), Modulation.QPSK, soft);
            error = Fixtures.copy(soft.values);
            Arithmetic.addScaled(sent, 0, -1, error, 0, total);
        }
    }
}
