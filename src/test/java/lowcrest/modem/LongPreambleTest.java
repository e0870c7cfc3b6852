package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames far under the noise, through cheap radios whose crystals are 40 ppm apart. */
class LongPreambleTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    /** What was heard of so many frames, and the mean SNR that the receiver read. */
    record Tally(int headers, int good, double snrDb) {}

    static Tally send(
            Profile profile, ChannelModel channel, double snrDb, int frames, int bytes, int repeats, int gapSamples) {
        int[] counts = new int[2];
        double[] snr = {0};
        ReceiveChain receiver = ReceiveChain.withoutHarq(profile, frame -> {
            counts[0]++;
            counts[1] += frame.status == ReceivedFrame.Status.GOOD ? 1 : 0;
            snr[0] += frame.channel.meanGain() / frame.channel.meanNoise();
        });
        Loopback air = new Loopback(
                        profile,
                        new AirSettings(channel, 0, snrDb, AirSettings.Reference.FRAME, 40, 96e3, Impairments.CHEAP),
                        1)
                .into(receiver);
        Transmitter transmitter = new Transmitter(
                profile,
                DriveSettings.LINEAR,
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                Modulation.BPSK,
                Code.LDPC_1_2,
                16);
        OutgoingFrame frame = transmitter.chain().newFrame();
        frame.plan.preamble = FramePlan.Preamble.LONG;
        frame.plan.repeats = repeats;
        for (int n = 0; n < frames; n++) {
            frame.header.frameNumber = n;
            transmitter.seal(frame, Fixtures.bytes(bytes, n), bytes);
            transmitter.chain().modulate(frame);
            air.redrawFading();
            air.send(frame);
            air.idle(gapSamples * (n % 7));
        }
        receiver.flush();
        return new Tally(counts[0], counts[1], Decibels.ofPower(snr[0] / counts[0]));
    }

    /** The code needs −1.8 dB, and ten copies of it 10 dB less. */
    @Test
    void aFrameArrivesWithinADecibelOfWhatItsCodeNeeds() {
        Tally tally = send(PROFILE, ChannelModel.AWGN, -10.8, 12, 200, 10, 0);
        assertTrue(tally.good() >= 11, tally.toString());
        assertEquals(-10.8, tally.snrDb(), 0.4);
    }

    @ParameterizedTest
    @ValueSource(ints = {-10, 0, 40})
    void aProbeIsFoundOnceAtAnyLevelAndAnyTime(int snrDb) {
        assertEquals(40, send(PROFILE, ChannelModel.AWGN, snrDb, 40, 0, 1, 777).headers());
    }

    /** A link at −10 dB of peak SNR sends its header at about this SNR, where one training block is too noisy to estimate the channel by.  */
    @Test
    void mostHeadersAreReadAtTheWeakestLevel() {
        Tally tally = send(PROFILE, ChannelModel.AWGN, -13.2, 200, 0, 1, 333);
        assertTrue(tally.headers() >= 170, tally.toString());
    }

    /** ETU's mean power over the band varies by about 3 dB from draw to draw. */
    @Test
    void itIsFoundThroughMultipath() {
        Tally tally = send(PROFILE, ChannelModel.ETU, -4, 30, 60, 10, 333);
        assertTrue(tally.good() >= 27, tally.toString());
    }

    @ParameterizedTest
    @CsvSource({"32, 8, 2", "512, 64, 4", "2048, 256, 2"})
    void otherProfilesHaveItToo(int subcarriers, int prefixChips, int oversample) {
        Tally tally = send(
                new Profile(subcarriers, prefixChips, 2, oversample, 2e6 * oversample),
                ChannelModel.AWGN,
                -6,
                4,
                60,
                10,
                333);
        assertEquals(4, tally.good(), tally.toString());
    }

    @Test
    void tenMillionSamplesOfNoiseYieldNoFrame() {
        List<ReceivedFrame> frames = new ArrayList<>();
        ReceiveChain receiver = ReceiveChain.withoutHarq(PROFILE, frames::add);
        Loopback.withNoise(PROFILE, 0, 3).into(receiver).idle(10_000_000);
        receiver.flush();
        assertEquals(List.of(), frames);
    }
}
