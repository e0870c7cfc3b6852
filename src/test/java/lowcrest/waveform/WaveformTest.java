package lowcrest.waveform;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.coding.Demapper;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.ofdm.Ofdm;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WaveformTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final int M = PROFILE.subcarriers();
    private static final int BLOCKS = 200;

    static Stream<Arguments> waveforms() {
        Stream<Named<WaveformChoice>> all = Stream.concat(
                WaveformKind.ALL.stream()
                        .filter(kind -> !kind.factory().apply(PROFILE).spansSegment())
                        .map(kind -> choice(kind, Map.of())),
                Stream.of(
                        choice(WaveformKind.SC_FDE, Map.of("rolloff", 0.2)),
                        choice(WaveformKind.SC_FDE, Map.of("rolloff", 1)),
                        choice(WaveformKind.AWPM, Map.of("filters", "real")),
                        choice(WaveformKind.AWPM, Map.of("basis", "db4", "feedback", "tree")),
                        choice(WaveformKind.WPM, Map.of("basis", "haar")),
                        choice(WaveformKind.SLM_WHT, Map.of("u", 12, "permute", "rows")),
                        choice(WaveformKind.DWHT, Map.of("permute", "columns")),
                        choice(WaveformKind.SLM_DWHT, Map.of("u", 3, "limit", 7))));
        return all.flatMap(choice -> Stream.of(Equalizer.values()).map(equalizer -> Arguments.of(choice, equalizer)));
    }

    private static Named<WaveformChoice> choice(WaveformKind kind, Map<String, ?> settings) {
        return Named.of(kind.name() + settings, kind.with(WaveformSettings.of(settings)));
    }

    /**
     * Two paths with a deep fade between them, and noise: the SNRs claimed, predicted and measured must all agree. The receiver
     * is another instance, which has only the parameters.
     */
    @ParameterizedTest
    @MethodSource("waveforms")
    void symbolsComeBackUnbiasedAtTheSnrClaimed(WaveformChoice choice, Equalizer equalizer) {
        float noise = 0.03f;
        Samples response = new Samples(M);
        float[] subcarrierSnr = new float[M];
        for (int k = 0; k < M; k++) {
            double angle = -2 * Math.PI * (k - M / 2) * 8 / PROFILE.fftSize();
            response.re[k] = (float) (1 + 0.8 * Math.cos(angle));
            response.im[k] = (float) (0.8 * Math.sin(angle));
            subcarrierSnr[k] = response.power(k) / noise;
        }
        Waveform sender = choice.kind().factory().apply(PROFILE);
        byte[] parameters = new byte[256];
        int planned = choice.planner().plan(subcarrierSnr, parameters);
        assertTrue(sender.configure(parameters, planned));
        int total = sender.symbols(BLOCKS);
        Samples symbols = new Samples(total);
        Demapper.decide(Modulation.QPSK, Fixtures.noise(total, 1), 0, total, symbols);
        int count = BLOCKS * PROFILE.blockSamples();
        Samples sent = new Samples(count + PROFILE.crossfadeSamples());
        sender.modulate(symbols, BLOCKS, sent, 0);
        sender.writeChoices(parameters);
        assertEquals(1, new Correlator().energy(sent, 0, count) / count, 0.03);

        Samples heard = Fixtures.copy(sent);
        Arithmetic.addScaled(sent, 0, 0.8f, heard, 8, count);
        new GaussianNoise(2).add(heard, 0, count, noise * PROFILE.oversample());
        Waveform receiver = choice.kind().factory().apply(PROFILE);
        assertTrue(receiver.configure(parameters, sender.parameterBytes(planned, BLOCKS)));
        SoftSymbols soft = new SoftSymbols(total);
        receiver.demodulate(heard, 0, BLOCKS, Fixtures.still(response, noise, equalizer), Modulation.QPSK, soft);

        float[] predicted = new float[M];
        int blockSymbols = receiver.predictSnr(subcarrierSnr, predicted);
        double normalisedError = 0;
        for (int n = 0; n < total; n++) {
            double ratio = soft.snr[n] / predicted[n % blockSymbols];
            assertTrue(ratio < 1.001 && (ratio > 0.999 || equalizer == Equalizer.ZF), "symbol " + n + ": " + ratio);
            normalisedError += soft.snr[n]
                    * (Math.pow(soft.values.re[n] - symbols.re[n], 2) + Math.pow(soft.values.im[n] - symbols.im[n], 2));
        }
        assertEquals(1, normalisedError / total, 0.04);
    }

    /** Parameters come from the air: any that a waveform accepts must then demodulate, to finite numbers. */
    @Property(seed = "1", tries = 1500)
    void anyParametersAreRefusedOrWork(
            @ForAll @IntRange(max = 10) int length, @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int bits) {
        Profile small = new Profile(32, 8, 0, 1, 1e6);
        byte[] parameters = Fixtures.bytes(FrameHeader.MAX_PARAMETER_BYTES, seed);
        for (int n = 0; n < length; n++) {
            parameters[n] &= (byte) ((1 << bits) - 1);
        }
        Waveform waveform = WaveformKind.ALL
                .get(Math.floorMod(seed, WaveformKind.ALL.size()))
                .factory()
                .apply(small);
        if (waveform.configure(parameters, length)) {
            SoftSymbols soft = new SoftSymbols(waveform.symbols(3));
            waveform.demodulate(
                    Fixtures.noise(400, 1),
                    0,
                    3,
                    Fixtures.still(Fixtures.noise(32, 2), 0.1f, Equalizer.MMSE),
                    Modulation.QAM16,
                    soft);
            assertTrue(Double.isFinite(new Correlator().energy(soft.values, 0, waveform.symbols(3))));
        }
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

    /** Bussgang's gain for Gaussian samples clipped at their own RMS is 1 − 1/e + √π/2·erfc(1) = 0.7715. */
    @Test
    void blockClippingKeepsBussgangsGainAndLeaksNothing() {
        Samples ideal = new Samples(BLOCKS * PROFILE.blockSamples() + PROFILE.crossfadeSamples());
        new Ofdm(PROFILE).modulate(Fixtures.noise(BLOCKS * M, 1), BLOCKS, ideal, 0);
        Samples clipped = Fixtures.copy(ideal);
        new BlockClipper(PROFILE).clip(clipped, 0, BLOCKS, 1);
        int count = ideal.capacity();
        Correlator sums = new Correlator();
        assertEquals(0.7715, sums.correlate(clipped, 0, ideal, 0, count).re() / sums.energy(ideal, 0, count), 0.01);
        Leakage leakage = new Leakage();
        new LeakageMeter(PROFILE.oversample()).measure(clipped, count, leakage);
        assertTrue(leakage.aclrDb() > 52, "" + leakage.aclrDb());
    }
}
