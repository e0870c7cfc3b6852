package lowcrest.waveform;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.Allocations;
import lowcrest.Fixtures;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.lapped.LappedBank;
import lowcrest.waveform.lapped.LappedWindow;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The waveforms whose symbols span a segment, but for GMC. */
class MultirateTest {
    private static final int M = 128;
    private static final int BLOCKS = 64;

    static Stream<Arguments> waveforms() {
        return Stream.of(
                choice(WaveformKind.LAPPED, Map.of(), 4, Equalizer.MMSE),
                choice(WaveformKind.LAPPED, Map.of("overlap", 2), 1, Equalizer.ZF),
                choice(WaveformKind.LAPPED, Map.of("overlap", 8), 2, Equalizer.MMSE),
                choice(WaveformKind.SPREAD_RESPONSE, Map.of(), 4, Equalizer.MMSE),
                choice(WaveformKind.SPREAD_RESPONSE, Map.of("matrix", "8x1024"), 1, Equalizer.ZF),
                choice(WaveformKind.SPREAD_SIGNATURE, Map.of("users", 4, "user", 3), 1, Equalizer.MMSE),
                choice(WaveformKind.WCC, Map.of("matrix", "4x64", "rate", "1/2"), 1, Equalizer.MMSE),
                choice(WaveformKind.FRACTAL, Map.of(), 1, Equalizer.MMSE),
                choice(WaveformKind.FRACTAL, Map.of("scales", 2, "basis", "db4", "filters", "real"), 1, Equalizer.ZF));
    }

    private static Arguments choice(WaveformKind kind, Map<String, ?> settings, int oversample, Equalizer equalizer) {
        return Arguments.of(
                Named.of(kind.name() + settings, kind.with(WaveformSettings.of(settings))), oversample, equalizer);
    }

    /** Two paths with a deep fade between them, and noise. The SNR claimed may be a little low, but not high. */
    @ParameterizedTest
    @MethodSource("waveforms")
    void symbolsComeBackUnbiasedAtTheSnrClaimedAndPredicted(
            WaveformChoice choice, int oversample, Equalizer equalizer) {
        Trial trial = new Trial(choice, oversample, 0.7f, 0.05f, equalizer);
        int count = trial.sent.capacity();
        double normalisedError = 0;
        double claimedError = 0;
        for (int n = 0; n < count; n++) {
            normalisedError += trial.soft.snr[n] * trial.error.power(n) / count;
            claimedError += 1.0 / (1 + trial.soft.snr[n]) / count;
        }
        assertEquals(0.97, normalisedError, 0.1);
        assertEquals(
                0,
                new Correlator().correlate(trial.error, 0, trial.sent, 0, count).magnitude() / count,
                0.015);
        if (equalizer == Equalizer.MMSE) {
            float[] predicted = new float[M];
            int blockSymbols = trial.receiver.predictSnr(trial.subcarrierSnr, predicted);
            double predictedError = IntStream.range(0, blockSymbols)
                    .mapToDouble(n -> 1 / (1 + predicted[n]))
                    .average()
                    .orElseThrow();
            assertEquals(1, predictedError / claimedError, 0.03);
        }
    }

    /** On a flat channel nothing is gained but the energy that a symbol is given. */
    @ParameterizedTest
    @MethodSource("waveforms")
    void whiteNoiseLeavesASymbolItsEnergyOverN0(WaveformChoice choice, int oversample, Equalizer equalizer) {
        Trial trial = new Trial(choice, oversample, 0, 0.5f, equalizer);
        int count = trial.sent.capacity();
        double snr = count / new Correlator().energy(trial.error, 0, count);
        assertEquals(1, snr / (trial.receiver.symbolEnergy() / 0.5), 0.07);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void anEchoLeavesLappedNoErrorFloor(int overlap) {
        Trial trial = new Trial(
                WaveformKind.LAPPED.with(WaveformSettings.of(Map.of("overlap", overlap))),
                4,
                0.7f,
                1e-8f,
                Equalizer.MMSE);
        int count = trial.sent.capacity();
        double errorDb = Decibels.ofPower(new Correlator().energy(trial.error, 0, count) / count);
        assertTrue(errorDb < -42, "" + errorDb);
    }

    @Property(seed = "1", tries = 40)
    void lappedRowsAreOrthonormal(
            @ForAll @IntRange(min = 1, max = 3) int log2Overlap,
            @ForAll @IntRange(min = 2, max = 6) int log2Subcarriers,
            @ForAll @IntRange(max = 2) int log2Oversample) {
        int subcarriers = 1 << log2Subcarriers;
        int step = subcarriers << log2Oversample;
        LappedBank bank = new LappedBank(subcarriers, step, 1 << log2Overlap);
        int rows = 10;
        Samples sent = Fixtures.noise(rows * subcarriers, step);
        Samples burst = new Samples(rows * step + bank.length());
        bank.synthesise(sent, rows, 1, burst, 0);
        Samples heard = new Samples(sent.capacity());
        Samples row = new Samples(subcarriers);
        for (int l = 0; l < rows; l++) {
            bank.analyse(burst, l * step, 1, row);
            row.copyTo(0, heard, l * subcarriers, subcarriers);
        }
        Fixtures.assertClose(sent, heard, sent.capacity(), 1e-4f);
    }

    /** From a floating-point model of the lattice, with 8 channels. */
    @ParameterizedTest
    @CsvSource({"4, -0.05783, 0.02041, 0.27854, 0.75193", "8, 0.00033, 0.00429, -0.00277, -0.03289"})
    void theLappedWindowsHaveTheirReferenceValues(int overlap, float at0, float at4, float at8, float at12) {
        float[] window = LappedWindow.of(overlap, 8);
        assertArrayEquals(
                new float[] {at0, at4, at8, at12}, new float[] {window[0], window[4], window[8], window[12]}, 1e-5f);
    }

    /** Wornell's equation 27 by hand, for two scales of Haar's wavelet, g = (−1, 1)/√2, and the message 1, −1, 1, −1, ... */
    @Test
    void aFractalBlockIsThePapersRecursion() {
        Profile profile = new Profile(32, 4, 0, 1, 1e6);
        Samples message = new Samples(8);
        for (int n = 0; n < 8; n++) {
            message.re[n] = (float) (Math.sqrt(0.75) * (n % 2 == 0 ? -1 : 1));
        }
        Samples block = new Samples(36);
        WaveformKind.FRACTAL
                .with(WaveformSettings.of(Map.of("scales", 2, "basis", "haar", "filters", "real")))
                .example(profile)
                .modulate(message, 1, block, 0);
        assertArrayEquals(
                new float[] {1.2071f, -0.2071f, -1.2071f, 0.2071f, 0.2071f, -1.2071f, -0.2071f, 1.2071f},
                Arrays.copyOfRange(block.re, 4, 12),
                1e-3f);
    }

    @Test
    void nothingIsAllocatedOnceWarm() throws IOException, InterruptedException {
        Allocations.check(MultirateTest.class, "runEachWaveform");
    }

    static void runEachWaveform() {
        Profile profile = new Profile(M, 32, 8, 1, 2e6);
        List<WaveformChoice> choices = List.of(
                WaveformKind.LAPPED.with(WaveformSettings.DEFAULTS),
                WaveformKind.FRACTAL.with(WaveformSettings.of(Map.of("basis", "meyer"))),
                WaveformKind.SPREAD_SIGNATURE.with(WaveformSettings.of(Map.of("user", 2))),
                WaveformKind.WCC.with(WaveformSettings.of(Map.of("decoder", "map"))));
        Waveform[] waveforms =
                choices.stream().map(choice -> choice.example(profile)).toArray(Waveform[]::new);
        Samples air = new Samples(5 * profile.blockSamples());
        SoftSymbols soft = new SoftSymbols(4 * M);
        Samples sent = Fixtures.noise(4 * M, 1);
        ChannelTrack channel = Fixtures.still(Fixtures.noise(M, 2), 0.1f, Equalizer.MMSE);
        byte[] parameters = new byte[16];
        Allocations.assertFallsToZero(2000, () -> {
            for (int n = 0; n < 10 * waveforms.length; n++) {
                Waveform waveform = waveforms[n % waveforms.length];
                waveform.configure(
                        parameters, choices.get(n % waveforms.length).planner().plan(sent.re, parameters));
                waveform.predictSnr(channel.noise(), soft.snr);
                waveform.modulate(sent, 4, air, 0);
                waveform.demodulate(air, 0, 4, channel, Modulation.QPSK, soft);
            }
        });
    }

    private static final class Trial {
        final Waveform receiver;
        final float[] subcarrierSnr = new float[M];
        final Samples sent;
        final SoftSymbols soft;
        final Samples error;

        Trial(WaveformChoice choice, int oversample, float echo, float noise, Equalizer equalizer) {
            Profile profile = new Profile(M, 32, 8, oversample, 8e6);
            Samples response = new Samples(M);
            for (int k = 0; k < M; k++) {
                double angle = -2 * Math.PI * (k - M / 2) * 3 / M;
                response.re[k] = (float) (1 + echo * Math.cos(angle));
                response.im[k] = (float) (echo * Math.sin(angle));
                subcarrierSnr[k] = response.power(k) / noise;
            }
            Waveform sender = choice.example(profile);
            receiver = choice.example(profile);
            int blocks = BLOCKS * (int) Math.sqrt(sender.symbolEnergy());
            int total = sender.symbols(blocks);
            sent = new Samples(total);
            Modulation.QPSK.decide(Fixtures.noise(total, 1), 0, total, sent);
            int count = blocks * profile.blockSamples();
            Samples burst = new Samples(count + profile.blockSamples());
            sender.modulate(sent, blocks, burst, 0);
            assertEquals(1, new Correlator().energy(burst, count / 4, count / 2) / (count / 2.0), 0.05);

            Samples heard = Fixtures.copy(burst);
            Arithmetic.addScaled(burst, 0, echo, heard, 3 * oversample, count);
            new GaussianNoise(2).add(heard, 0, heard.capacity(), noise * oversample);
            soft = new SoftSymbols(total);
            receiver.demodulate(heard, 0, blocks, Fixtures.still(response, noise, equalizer), Modulation.QPSK, soft);
            error = Fixtures.copy(soft.values);
            Arithmetic.addScaled(sent, 0, -1, error, 0, total);
        }
    }
}
