package lowcrest.waveform.carrier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lowcrest.Fixtures;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PulsedCarrierTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final int M = PROFILE.subcarriers();

    /** The matched filter here is the textbook's formula. The outer symbols must be as clean as the rest, between loud neighbours. */
    @Test
    void aMatchedFilterSeesEverySymbolBetweenTwoBlocks() {
        int blocks = 4;
        int block = PROFILE.blockSamples();
        Waveform carrier = new PulsedCarrier(PROFILE);
        int count = carrier.symbols(blocks);
        Samples symbols = points(Modulation.QPSK, count);
        Samples x = new Samples((blocks + 3) * block);
        BlockModem modem = new BlockModem(PROFILE);
        modem.synthesise(Fixtures.noise(M, 2), x, 0);
        carrier.modulate(symbols, blocks, x, block);
        modem.synthesise(Fixtures.noise(M, 3), x, (blocks + 1) * block);
        carrier.meetNextBlock(x);

        assertEquals(blocks * 160 - 10, count);
        for (int n = 0; n < count; n++) {
            double re = 0;
            double im = 0;
            for (int at = 0; at < x.capacity(); at++) {
                double weight = textbookPulse((at - block) / 4.0 - 9 - n) / 4;
                re += weight * x.re[at];
                im += weight * x.im[at];
            }
            assertEquals(0, Math.hypot(re - symbols.re[n], im - symbols.im[n]), 0.015, "symbol " + n);
        }
    }

    /** Two paths with a deep fade between them, and noise: the SNRs claimed, predicted and measured must all agree. */
    @ParameterizedTest
    @CsvSource({
        "BPSK, MMSE, 128, 4",
        "QPSK, MMSE, 128, 4",
        "QAM16, ZF, 128, 4",
        "BPSK, ZF, 128, 4",
        "QPSK, MMSE, 32, 16",
        "QPSK, MMSE, 2048, 2",
        "QPSK, MMSE, 128, 1"
    })
    void symbolsComeBackUnbiasedAtTheSnrClaimed(
            Modulation modulation, Equalizer equalizer, int subcarriers, int oversample) {
        Profile profile = new Profile(subcarriers, subcarriers / 4, 4, oversample, 1e6);
        int blocks = 16384 / subcarriers;
        float noise = 0.03f;
        Samples response = new Samples(subcarriers);
        float[] subcarrierSnr = new float[subcarriers];
        for (int k = 0; k < subcarriers; k++) {
            double angle = -2 * Math.PI * (k - subcarriers / 2) * 3 / subcarriers;
            response.re[k] = (float) (1 + 0.7 * Math.cos(angle));
            response.im[k] = (float) (0.7 * Math.sin(angle));
            subcarrierSnr[k] = response.power(k) / noise;
        }
        Waveform carrier = new PulsedCarrier(profile);
        carrier.useModulation(modulation);
        int count = carrier.symbols(blocks);
        Samples symbols = points(modulation, count);
        Samples sent = new Samples((blocks + 1) * profile.blockSamples());
        carrier.modulate(symbols, blocks, sent, 0);
        assertEquals(1, new Correlator().energy(sent, 0, sent.capacity()) / (count * oversample), 0.02);
        Samples heard = Fixtures.copy(sent);
        Arithmetic.addScaled(sent, 0, 0.7f, heard, 3 * oversample, sent.capacity() - 3 * oversample);
        new GaussianNoise(2).add(heard, 0, heard.capacity(), noise * oversample);
        SoftSymbols soft = new SoftSymbols(count);
        new PulsedCarrier(profile)
                .demodulate(heard, 0, blocks, Fixtures.still(response, noise, equalizer), modulation, soft);

        double error = 0;
        for (int n = 0; n < count; n++) {
            error += soft.snr[n]
                    * (Math.pow(soft.values.re[n] - symbols.re[n], 2) + Math.pow(soft.values.im[n] - symbols.im[n], 2));
        }
        assertEquals(1, 2 * error / count / modulation.rails(), 0.05);
        float[] predicted = new float[carrier.predictSnr(subcarrierSnr, new float[subcarriers])];
        carrier.predictSnr(subcarrierSnr, predicted);
        double ratio = soft.snr[count / 2] / predicted[0];
        assertTrue(ratio < 1.03 && (ratio > 0.97 || equalizer == Equalizer.ZF), "" + ratio);
    }

    @Test
    void bpskHasANearlyConstantEnvelope() {
        Waveform carrier = new PulsedCarrier(PROFILE);
        carrier.useModulation(Modulation.BPSK);
        Samples x = new Samples(65 * PROFILE.blockSamples());
        carrier.modulate(points(Modulation.BPSK, carrier.symbols(64)), 64, x, 0);
        assertTrue(Signals.paprDb(Signals.slice(x, 640, 62 * 640)) < 2.2);
    }

    private static double textbookPulse(double chips) {
        double t = chips + 1e-6;
        double b = 0.025;
        return (Math.sin(Math.PI * t * (1 - b)) + 4 * b * t * Math.cos(Math.PI * t * (1 + b)))
                / (Math.PI * t * (1 - 16 * b * b * t * t));
    }

    private static Samples points(Modulation modulation, int count) {
        byte[] bits = Fixtures.bytes(modulation.bits(count), 1);
        for (int n = 0; n < bits.length; n++) {
            bits[n] &= 1;
        }
        Samples symbols = new Samples(count);
        modulation.map(bits, count, 0, count, symbols);
        return symbols;
    }
}
