package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.TapTable;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.Parts;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Refining and combining, each against the same samples without it. */
class SecondLookTest {
    private static final Profile PROFILE = HeardStream.PROFILE;
    private static final RappAmplifier AMPLIFIER = new RappAmplifier(0.5, 2);
    private static final int FRAMES = 4;

    /** 16-QAM at 5/6 needs 12.1 dB, and clipping at 3.1 dB alone leaves 15: together with 13.6 dB of noise, that is 11.2. */
    @ParameterizedTest
    @ValueSource(strings = {"ofdm", "gmc"})
    void clippingNoiseIsCancelled(String name) {
        DriveSettings drive = DriveSettings.of(AMPLIFIER, DriveTarget.aclr(40)).withClipDb(3.1);
        Transmitter transmitter = new Transmitter(PROFILE, drive, choice(name), Modulation.QAM16, Code.LDPC_5_6, 16);
        HeardStream stream = new HeardStream(AirSettings.cheap(ChannelModel.AWGN, 0, 13.6));
        for (int n = 0; n < FRAMES; n++) {
            OutgoingFrame frame = transmitter.transmit(Fixtures.bytes(3000, n), 3000);
            assertEquals(name.equals("ofdm") ? 48 : 56, frame.header.waveformId);
            AMPLIFIER.amplify(frame.samples, frame.sampleCount());
            stream.add(frame);
        }
        assertSavedByRefining(stream);
    }

    /** The header's levels come with a gain and a noise, which must be those that the sender's own model shows. */
    @Test
    void theNamedClipLevelsHaveTheirMeasuredGainAndNoise() {
        WaveformChoice ofdm = choice("ofdm");
        List<Drive> ladder = new DriveCalibration(
                        PROFILE, DriveSettings.of(AMPLIFIER, DriveTarget.aclr(40)), List.of(ofdm), Modulation.QAM16)
                .ladder(ofdm, Modulation.QAM16, true);
        for (int level = 0; level < 5; level++) {
            Drive drive = ladder.get(level);
            Clipping clipping = Clipping.ofId(48 + level);
            assertEquals(clipping, Clipping.of(WaveformKind.OFDM, drive));
            assertEquals(
                    Decibels.toAmplitude(
                            drive.figures().payloadDb() - drive.figures().trainingDb()),
                    clipping.gain,
                    0.01);
            assertEquals(Decibels.ofPower(drive.figures().distortion()), Decibels.ofPower(clipping.distortion), 0.6);
        }
        assertEquals(Clipping.NONE, Clipping.ofId(53));
    }

    /** Behind two equal paths at 8.3 dB, a linear equaliser leaves 1/mean(1/(1 + γ)) − 1 = 4.5 dB; QPSK at 5/6 needs 5.6. */
    @ParameterizedTest
    @ValueSource(strings = {"sc-fde", "wht", "single-carrier"})
    void aPrecodersInterferenceIsCancelled(String name) throws IOException {
        Transmitter transmitter = HeardStream.transmitter(choice(name).kind(), Modulation.QPSK, Code.LDPC_5_6);
        HeardStream stream = new HeardStream(AirSettings.cheap(
                TapTable.read("two paths", "0.707,0\n0,0\n0,0\n0,0.707\n".getBytes(StandardCharsets.UTF_8)), 0, 8.3));
        for (int n = 0; n < FRAMES; n++) {
            stream.add(transmitter.transmit(Fixtures.bytes(2000, n), 2000));
        }
        assertSavedByRefining(stream);
    }

    /** Alone, each sending is a decibel or more short. Another payload lies between the two. */
    @ParameterizedTest
    @CsvSource({"ldpc-3/4, QAM16", "conv-2/3, QPSK"})
    void aRepeatInAnotherWaveformAndModulationIsCombined(String name, Modulation repeat) {
        Code code = Parts.code(name);
        Transmitter first = HeardStream.transmitter(WaveformKind.OFDM, Modulation.QPSK, code);
        Transmitter second = HeardStream.transmitter(WaveformKind.SC_FDE, repeat, code);
        second.header().frameNumber = 77;
        HeardStream stream = new HeardStream(AirSettings.cheap(ChannelModel.AWGN, 0, 3.4));
        byte[] payload = Fixtures.bytes(1500, 1);
        stream.add(first.transmit(payload, 1500));
        stream.add(first.transmit(Fixtures.bytes(1500, 2), 1500));
        stream.add(second.transmit(payload, 1500));
        stream.idle(64);
        ChaseCombiner combiner = new ChaseCombiner(Decoder.coder(PROFILE));

        assertEquals(List.of(), stream.goodFrameNumbers());
        assertEquals(List.of(false, false, true), stream.receive(frame -> {
            combiner.accept(frame);
            return frame.status == ReceivedFrame.Status.GOOD && Arrays.equals(payload, 0, 1500, frame.payload, 0, 1500);
        }));
    }

    @ParameterizedTest
    @EnumSource
    void beliefsGiveTheMeanAndVarianceThatEnumerationDoes(Modulation modulation) {
        float[] beliefs = new float[modulation.bits()];
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < beliefs.length; n++) {
            beliefs[n] = (float) random.nextDouble(-3, 3);
        }
        SymbolBeliefs symbols = new SymbolBeliefs();
        symbols.take(modulation, beliefs, 1);

        double mean = 0;
        double power = 0;
        byte[] bits = new byte[beliefs.length];
        Samples point = new Samples(1);
        for (int label = 0; label < 1 << bits.length; label++) {
            double chance = 1;
            for (int n = 0; n < bits.length; n++) {
                bits[n] = (byte) (label >> n & 1);
                chance *= (1 + (1 - 2 * bits[n]) * beliefs[n]) / 2; // take() has left P(0) − P(1) there
            }
            modulation.map(bits, 1, 0, 1, point);
            mean += chance * point.re[0];
            power += chance * point.power(0);
        }
        assertEquals(mean, symbols.means.re[0], 1e-4);
        assertEquals(power - symbols.means.power(0), symbols.variances[0], 1e-4);
    }

    private static void assertSavedByRefining(HeardStream stream) {
        stream.idle(64);
        assertEquals(
                Collections.nCopies(FRAMES, "GOOD, refined"),
                stream.receive(frame -> frame.status + (frame.passes > 0 ? ", refined" : "")));
    }

    private static WaveformChoice choice(String name) {
        return WaveformKind.ALL.stream()
                .filter(kind -> kind.name().equals(name))
                .findFirst()
                .orElseThrow()
                .with(WaveformSettings.DEFAULTS);
    }
}
