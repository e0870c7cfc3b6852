package lowcrest.lab.pa;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import lowcrest.amplifier.fit.Pair;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.Stimulus;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresOfMeritTest {
    private static final IdealSetup SETUP = IdealSetup.linear(Profile.DEFAULT, ChannelModel.ETU, 1);

    private static Stimulus stimulus(WaveformKind kind, Modulation modulation, int blocks) {
        return new Stimulus(SETUP, new Scheme(kind.name(), kind.with(WaveformSettings.DEFAULTS), modulation), blocks);
    }

    @Test
    void aLinearFilterAddsNoEvmOnAnyWaveformHoweverOftenItIsRead() {
        for (WaveformKind kind : WaveformKind.ALL) {
            Stimulus stimulus = stimulus(kind, Modulation.QAM16, 16);
            Samples output = Signals.scaled(stimulus.loop(), 3);
            Arithmetic.addScaled(
                    Signals.slice(stimulus.loop(), -2, output.capacity()), 0, 0.6f, output, 0, output.capacity());
            Meter meter = new Meter(stimulus, output.capacity());
            for (int time = 0; time < 2; time++) {
                double evmDb = meter.read(drive -> Pair.exact(drive, output), stimulus.loop())
                        .evmDb();
                assertTrue(evmDb < -45, kind.name() + " " + evmDb);
            }
        }
    }

    /** White noise 20 dB down has a quarter of its power in the band, and as much in each neighbour. */
    @Test
    void whiteNoiseReadsAsTheoryHasIt() {
        Stimulus stimulus = stimulus(WaveformKind.OFDM, Modulation.QAM16, 64);
        Samples output = Signals.resampled(stimulus.loop(), 50_000);
        new GaussianNoise(1).add(output, 0, 50_000, 0.01);
        Meter meter = new Meter(stimulus, 50_000);
        Reading reading = meter.read(drive -> Pair.exact(drive, drive), output);
        double snrDb = 20 - Decibels.ofPower(meter.channel().widthHz());
        assertEquals(snrDb, reading.aclrDb(), 0.25);
        assertEquals(-snrDb, reading.evmDb(), 0.25);
    }

    /** Gaussian distortion D takes its share of the noise that the target bears: the cost is −10·log(1 − D·SNR). */
    @ParameterizedTest
    @CsvSource({"BPSK, 6.79", "QPSK, 9.80", "QAM16, 16.54", "QAM64, 22.55"})
    void gaussianDistortionDegradesAsNoiseDoes(Modulation modulation, double neededDb) {
        assertEquals(1e-3, Theory.berOnAwgn(modulation, Decibels.toPower(neededDb)), 2e-5);
        Samples sent = stimulus(WaveformKind.OFDM, modulation, 400).symbols();
        Samples heard = Fixtures.copy(sent);
        new GaussianNoise(1).add(heard, 0, heard.capacity(), 0.5 * Decibels.toPower(-neededDb));
        assertEquals(3.01, Degradation.extraSnrDb(heard, sent, modulation, 1e-3), 0.2);
        new GaussianNoise(2).add(heard, 0, heard.capacity(), Decibels.toPower(-neededDb));
        assertEquals(Double.POSITIVE_INFINITY, Degradation.extraSnrDb(heard, sent, modulation, 1e-3));
    }

    @Test
    void aStoredFloorKeepsItsMeaning() throws IOException {
        String json = Files.readString(Path.of("src/test/resources/golden/floor-v1.json"));
        Floor floor = Floor.read("floor.json", json);
        assertEquals(-8, floor.gainDb());
        assertEquals(40.5, floor.at(-12.5, Floor.Level::aclrDb));
        assertEquals(Double.NaN, floor.at(-20, Floor.Level::aclrDb));
        assertEquals(json.replaceAll("\\s", ""), floor.toJson().replaceAll("\\s", ""));
    }
}
