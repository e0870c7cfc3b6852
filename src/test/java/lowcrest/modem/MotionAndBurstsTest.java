package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lowcrest.Allocations;
import lowcrest.Fixtures;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.channel.Impulses;
import lowcrest.channel.Interference;
import lowcrest.channel.Surroundings;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.frame.SyncField;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class MotionAndBurstsTest {
    private static final int BLOCK = HeardStream.PROFILE.blockSamples();
    private static final int SYNC = SyncField.samples(HeardStream.PROFILE);
    private static final AirSettings STILL = AirSettings.cheap(ChannelModel.AWGN, 0, 25);

    private static HeardStream frames(int count, AirSettings air, int trainingSpacing) {
        return HeardStream.of(
                count,
                air,
                HeardStream.transmitter(WaveformKind.OFDM, Modulation.QAM16, Code.LDPC_1_2, trainingSpacing));
    }

    /** Adds noise 15 dB over the signal in its band. */
    private static void hit(HeardStream stream, int from, int count) {
        double power = new Correlator().energy(stream.samples, 0, 5000) / 5000;
        // Two thirds of that power are the radio's DC, and a quarter of the noise falls in the band.
        new GaussianNoise(from).add(stream.samples, from, count, power / 3 * 4 * Decibels.toPower(15));
    }

    private static double mean(List<Double> values) {
        return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"eva, 100, 8", "eva, 500, 2", "etu, 200, 4", "etu, 1000, 1", "flat, 300, 3"})
    void theMeasuredDopplerIsTheSimulatedOne(String channel, double dopplerHz, int trainingSpacing) {
        ChannelModel model =
                Map.of("eva", ChannelModel.EVA, "etu", ChannelModel.ETU).getOrDefault(channel, ChannelModel.RAYLEIGH);
        List<Double> squares = frames(40, AirSettings.cheap(model, dopplerHz, 20), trainingSpacing)
                .receive(frame -> Math.pow(frame.channel.dopplerHz, 2));
        assertEquals(dopplerHz, Math.sqrt(mean(squares)), 0.25 * dopplerHz);
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 25})
    void noiseAndCheapOscillatorsPassForNeitherMotionNorBursts(double snrDb) {
        HeardStream stream = frames(20, STILL.withSnrDb(snrDb), 16);
        assertEquals(0, mean(stream.receive(frame -> frame.channel.dopplerHz)), 15);
        assertEquals(0, mean(stream.receive(frame -> frame.bursts.share)), 0.002);
    }

    @Test
    void denseTrainingCarriesFramesThroughFastFading() {
        AirSettings fast = AirSettings.cheap(ChannelModel.EVA, 500, 20);
        int dense = frames(30, fast, 2).goodFrameNumbers().size();
        int sparse = frames(30, fast, 16).goodFrameNumbers().size();
        assertTrue(dense >= 28 && sparse <= 3, dense + " and " + sparse + " of 30");
    }

    /** The payload has 48 blocks, with training after every 16. Each burst takes three blocks, the second a training block among them. */
    @Test
    void burstsOverPayloadAndTrainingAreErasedAndCounted() {
        HeardStream stream = frames(4, STILL, 16);
        for (int start : stream.starts) {
            hit(stream, start + SYNC + 9 * BLOCK, 3 * BLOCK);
            hit(stream, start + SYNC + 20 * BLOCK, 3 * BLOCK);
        }
        List<ReceivedFrame.Status> statuses = stream.receive(frame -> {
            assertEquals(2, frame.bursts.bursts);
            assertEquals(5 / 48.0, frame.bursts.share, 0.025);
            assertEquals(24, Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise()), 2);
            return frame.status;
        });
        assertEquals(Collections.nCopies(4, ReceivedFrame.Status.GOOD), statuses);
    }

    /** The first frame's burst is what makes the receiver wary. The hit is given in blocks from the end of the sync field. */
    @ParameterizedTest
    @CsvSource({"sync, -1.8, 1.8", "first training, 0, 1", "header, 2, 0.6", "second training, 4, 1"})
    void amongBurstsAFrameSurvivesAHitOnItsPreamble(String part, double fromBlocks, double blocks) {
        HeardStream stream = frames(5, STILL, 16);
        hit(stream, SYNC + 9 * BLOCK, 3 * BLOCK);
        for (int start : stream.starts.subList(1, 5)) {
            hit(stream, start + SYNC + (int) (fromBlocks * BLOCK), (int) (blocks * BLOCK));
        }
        assertEquals(List.of(1, 2, 3, 4, 5), stream.goodFrameNumbers(), part);
    }

    /** The first frame breaks off and a probe comes in its span. The next starts just where the first would have ended. */
    @Test
    void aFrameThatBreaksOffHidesNoOther() {
        Transmitter transmitter = HeardStream.transmitter(WaveformKind.OFDM, Modulation.QAM16, Code.LDPC_1_2);
        HeardStream stream = new HeardStream(STILL);
        OutgoingFrame broken = transmitter.transmit(Fixtures.bytes(1500, 1), 1500);
        OutgoingFrame probe = HeardStream.transmitter(WaveformKind.OFDM, Modulation.BPSK, Code.CONV_1_2)
                .transmit(new byte[0], 0);
        broken.samples.clear(12_000, broken.sampleCount() - 12_000);
        probe.samples.copyTo(0, broken.samples, 14_000, probe.sampleCount());
        stream.add(broken);
        stream.add(transmitter.transmit(Fixtures.bytes(1500, 2), 1500));
        stream.idle(64);
        assertEquals(List.of(1500, 0, 1500), stream.receive(frame -> frame.header.payloadBytes));
    }

    /** Unblanked, each would spread over its block at 8 dB under the signal, which is too much for 64-QAM. */
    @Test
    void aShortImpulseInEveryBlockIsBlanked() {
        HeardStream stream =
                HeardStream.of(3, STILL, HeardStream.transmitter(WaveformKind.OFDM, Modulation.QAM64, Code.LDPC_2_3));
        double signal = new Correlator().energy(stream.samples, 0, 5000) / 5000 / 3;
        for (int n = SYNC + 300; n < stream.length; n += BLOCK) {
            stream.samples.re[n] += (float) Math.sqrt(signal * 4 * 512 * Decibels.toPower(-8));
        }
        assertEquals(List.of(1, 2, 3), stream.goodFrameNumbers());
    }

    @Test
    @Tag("slow")
    void theReceiverAllocatesNothingOnceWarm() throws Exception {
        Allocations.check(MotionAndBurstsTest.class, "runInMotionAndBursts");
    }

    /** The frames are too dense for this air, so that some fail and are refined. */
    static void runInMotionAndBursts() {
        for (Profile profile : List.of(Profile.DEFAULT, Profile.ofWidth(25e3, 915e6))) {
            double blockS = profile.blockS();
            Impulses bursts = new Impulses(0.03 / blockS, 2 * blockS, profile.sampleRateHz(), profile.bandwidthHz());
            AirSettings air = new AirSettings(
                            ChannelModel.EVA,
                            0.02 / blockS,
                            18,
                            AirSettings.Reference.FRAME,
                            40,
                            915e6,
                            Impairments.CHEAP)
                    .withSurroundings(
                            new Surroundings(Optional.empty(), Optional.of(new Interference(bursts, -5, true))));
            int[] refined = {0};
            Loopback path = new Loopback(profile, air, 1)
                    .into(ReceiveChain.withoutHarq(profile, frame -> refined[0] += frame.passes));
            Transmitter transmitter = new Transmitter(
                    profile,
                    DriveSettings.LINEAR,
                    WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                    Modulation.QAM16,
                    Code.LDPC_2_3,
                    3);
            byte[] payload = Fixtures.bytes(10 * profile.subcarriers(), 1);
            Allocations.assertFallsToZero(300, () -> {
                for (int n = 0; n < 50; n++) {
                    path.send(transmitter.transmit(payload, payload.length));
                }
            });
            assertTrue(refined[0] > 0, "no frame was refined");
        }
    }
}
