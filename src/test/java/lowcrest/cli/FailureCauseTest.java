package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.lab.link.FailureCause;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A transfer that fails names what the receiver measured. */
@Tag("on-17")
class FailureCauseTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
--channel eva --doppler 500 --training-spacing 8 --modulation 256qam | too fast for training every 8 blocks
--channel eva --doppler 2000 --training-spacing 1 --modulation 256qam | too fast for blocks of 0.08 ms
--interference impulses:rate=1000,length=250us --sir=-10 --modulation 64qam --code ldpc-5/6 | bursts of interference hit
--snr 5 --modulation 256qam | raise the SNR
--width 25k --frequency 915M --ppm 300 | the carrier is 27
""")
    void inSimulation(String options, String cause) throws IOException {
        Path in = Files.write(folder.resolve("in"), Fixtures.bytes(60_000, 1));
        Run run = Run.of("link {} -o {} --waveform ofdm --feedback none " + options, in, folder.resolve("out"));
        run.assertFails(1, cause);
        assertEquals(cause.equals("raise the SNR"), run.err().contains("raise the SNR"), run.err());
    }

    @Test
    void swappedIAndQ() {
        Samples x = sent(Profile.DEFAULT);
        Arithmetic.affine(x, 0, 0, 1, 1, 0, 0, 0, x, 0, x.capacity());
        assertNames("I and Q exchanged", Profile.DEFAULT, x, 0);
    }

    @Test
    void clipping() {
        Samples x = sent(Profile.DEFAULT);
        assertEquals(Optional.empty(), cause(Profile.DEFAULT, x, x.capacity() / 1000));
        assertNames("clipped at the receiver", Profile.DEFAULT, x, x.capacity() / 20);
    }

    @Test
    void aCarrierBeyondTheSearch() {
        Samples x = sent(Profile.DEFAULT);
        new Mixer().mix(x, 0, x.capacity(), 0, 2 * Math.PI * 1.3e6 / 8e6);
        assertNames("the carrier is over 1 MHz off", Profile.DEFAULT, x, 0);
    }

    @Test
    void aCarrierAtTheEdgeOfTheSampledBand() {
        Profile profile = Profile.ofWidth(25e3, 915e6);
        Samples x = sent(profile);
        new Mixer().mix(x, 0, x.capacity(), 0, 2 * Math.PI * 0.42);
        assertNames("at the edge of the sampled band", profile, x, 0);
    }

    private static Samples sent(Profile profile) {
        Transmitter transmitter = new Transmitter(
                profile,
                DriveSettings.LINEAR,
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                Modulation.QPSK,
                Code.CONV_1_2,
                16);
        Samples x = Fixtures.noise(100_000, 1);
        Arithmetic.scale(x, 0, 0.01f, x, 0, x.capacity());
        for (int n = 0; n < 4; n++) {
            OutgoingFrame frame = transmitter.transmit(Fixtures.bytes(100, n), 100);
            Arithmetic.addScaled(frame.samples, 0, 1, x, 1000 + 20_000 * n, frame.sampleCount());
        }
        return x;
    }

    private static void assertNames(String words, Profile profile, Samples x, long clipped) {
        String cause = cause(profile, x, clipped).orElse("no cause");
        assertTrue(cause.contains(words), cause);
    }

    private static Optional<String> cause(Profile profile, Samples x, long clipped) {
        ReceiveCounters heard = new ReceiveCounters();
        ReceiveChain chain = ReceiveChain.withoutHarq(profile, heard::count);
        chain.accept(x, 0, x.capacity());
        heard.heard(x.capacity(), 0);
        heard.missed(chain.unreadSyncs(), chain.mirroredFrames(), clipped);
        return FailureCause.of(heard, profile);
    }
}
