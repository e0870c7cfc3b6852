package lowcrest.waveform;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.modem.WaveformKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WaveformTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final int M = PROFILE.subcarriers();
    private static final int BLOCKS = 200;

    static List<WaveformKind> kinds() {
        return WaveformKind.ALL;
    }

    /** Two paths with a deep fade between them, and noise: the SNRs claimed, predicted and measured must all agree. */
    @ParameterizedTest
    @MethodSource("kinds")
    void symbolsComeBackUnbiasedAtTheSnrClaimed(WaveformKind kind) {
        float noise = 0.05f;
        Samples response = new Samples(M);
        float[] subcarrierSnr = new float[M];
        for (int k = 0; k < M; k++) {
            double angle = -2 * Math.PI * (k - M / 2) * 8 / PROFILE.fftSize();
            response.re[k] = (float) (1 + 0.8 * Math.cos(angle));
            response.im[k] = (float) (0.8 * Math.sin(angle));
            subcarrierSnr[k] = response.power(k) / noise;
        }
        Waveform waveform = kind.factory().apply(PROFILE);
        byte[] parameters = new byte[64];
        assertTrue(waveform.configure(
                parameters, kind.with(WaveformSettings.DEFAULTS).planner().plan(subcarrierSnr, parameters)));
        Samples symbols = Fixtures.noise(BLOCKS * M, 1);
        int count = BLOCKS * PROFILE.blockSamples();
        Samples sent = new Samples(count + PROFILE.crossfadeSamples());
        waveform.modulate(symbols, BLOCKS, sent, 0);
        assertEquals(1, new Correlator().energy(sent, 0, count) / count, 0.03);

        Samples heard = Fixtures.copy(sent);
        Arithmetic.addScaled(sent, 0, 0.8f, heard, 8, count);
        new GaussianNoise(2).add(heard, 0, count, noise * PROFILE.oversample());
        SoftSymbols soft = new SoftSymbols(BLOCKS * M);
        waveform.demodulate(heard, 0, BLOCKS, fixed(response, noise), soft);

        float[] predicted = new float[M];
        waveform.predictSnr(subcarrierSnr, predicted);
        double normalisedError = 0;
        for (int n = 0; n < BLOCKS * M; n++) {
            assertEquals(1, soft.snr[n] / predicted[n % M], 1e-3);
            normalisedError += soft.snr[n]
                    * (Math.pow(soft.values.re[n] - symbols.re[n], 2) + Math.pow(soft.values.im[n] - symbols.im[n], 2));
        }
        assertEquals(1, normalisedError / (BLOCKS * M), 0.03);
    }

    @Test
    void subcarriersCountFromTheLowestFrequency() {
        Samples spectrum = new Samples(M);
        spectrum.re[3] = (float) Math.sqrt(M);
        Samples block = new Samples(PROFILE.blockSamples() + PROFILE.crossfadeSamples());
        new BlockModem(PROFILE).synthesise(spectrum, block, 0);
        block.copyTo(PROFILE.prefixSamples(), block, 0, PROFILE.fftSize());
        Fixtures.assertClose(Fixtures.tone(512, (3 - 64) / 512.0, 1), block, 512, 1e-5f);
    }

    private static ChannelTrack fixed(Samples response, float noise) {
        float[] noises = new float[M];
        Arrays.fill(noises, noise);
        return new ChannelTrack() {
            @Override
            public void nextBlock(Samples out) {
                response.copyTo(0, out, 0, M);
            }

            @Override
            public float[] noise() {
                return noises;
            }
        };
    }
}
