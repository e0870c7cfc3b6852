package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Dft;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Frames of {@code single-carrier} at each of its clip levels, through an amplifier at 40 dB of ACLR. */
class CarrierClippingTest {
    private static final Profile PROFILE = HeardStream.PROFILE;
    private static final RappAmplifier AMPLIFIER = new RappAmplifier(0.5, 2);
    private static final WaveformChoice CARRIER = WaveformKind.SINGLE_CARRIER.with(WaveformSettings.DEFAULTS);
    private static final DriveSettings DRIVE = DriveSettings.of(AMPLIFIER, DriveTarget.aclr(40));

    static List<CarrierClipping> levels() {
        return CarrierClipping.ALL;
    }

    @ParameterizedTest
    @MethodSource("levels")
    void aLevelHasItsStatedGainAndNoiseAndKeepsToItsBand(CarrierClipping level) {
        Modulation modulation = level.modulation();
        DriveCalibration calibration = new DriveCalibration(PROFILE, DRIVE, List.of(CARRIER), modulation);
        calibration.ladder(CARRIER, modulation, true);
        TransmitChain chain = new TransmitChain(PROFILE, AmplifierDriver.Metering.OFF);
        chain.use(calibration.plan());
        Drive drive = chain.drives()
                .ladder(CARRIER, modulation, true)
                .get(CarrierClipping.ladder(modulation).indexOf(level));
        OutgoingFrame frame = new OutgoingFrame(PROFILE);
        frame.plan.choose(CARRIER, modulation, Code.LDPC_1_2, PROFILE.flatSnr());
        frame.plan.drive = drive;
        frame.plan.blocks = 160;
        new SplittableRandom(2).nextBytes(frame.payload);
        new Framer(PROFILE).sealFull(frame);
        chain.modulate(frame);
        chain.shape(frame);
        AMPLIFIER.amplify(frame.samples, frame.sampleCount());

        assertEquals(level, CarrierClipping.of(frame.header));
        Drive.Figures figures = drive.figures();
        // The amplifier's knee takes a few percent more from the payload than from the training.
        double gain = Decibels.toAmplitude(figures.payloadDb() - figures.trainingDb());
        assertEquals(0.98, gain / level.gainOverTraining(), 0.03);
        if (modulation.bits() > 1 && level.distortionDb() > -30) {
            assertEquals(level.distortionDb(), Decibels.ofPower(figures.distortion()), 2);
        }
        double leastBackoffDb =
                modulation == Modulation.BPSK ? 0.2 : level.ceilingDb() - 2 * Decibels.ofPower(level.gain());
        assertEquals(leastBackoffDb + 0.4, frame.emission.backoffDb(), 0.4);
        assertTrue(shareInBand(frame) > 0.99, "" + shareInBand(frame));

        HeardStream stream = new HeardStream(AirSettings.cheap(ChannelModel.AWGN, 0, 4 + 2.5 * modulation.bits()));
        stream.add(frame);
        stream.idle(64);
        assertEquals(List.of(ReceivedFrame.Status.GOOD), stream.receive(heard -> heard.status));
    }

    /** The narrowest channel has the shortest blocks and the most samples to a chip. */
    @ParameterizedTest
    @CsvSource({"6250, BPSK", "6250, QAM16", "50000, PSK8", "5000000, QAM64"})
    void clippedFramesArriveAtAnyWidth(double widthHz, Modulation modulation) {
        Profile profile = Profile.ofWidth(widthHz, 433e6);
        List<ReceivedFrame.Status> heard = new ArrayList<>();
        Loopback air = Loopback.withNoise(profile, 35, 1)
                .into(ReceiveChain.withoutHarq(profile, frame -> heard.add(frame.status)));
        OutgoingFrame frame = new Transmitter(profile, DRIVE, CARRIER, modulation, Code.LDPC_3_4, 16)
                .transmit(Fixtures.bytes(400, 1), 400);
        AMPLIFIER.amplify(frame.samples, frame.sampleCount());
        air.send(frame);
        air.idle(8 * profile.blockSamples());

        assertNotNull(CarrierClipping.of(frame.header));
        assertEquals(List.of(ReceivedFrame.Status.GOOD), heard);
    }

    private static double shareInBand(OutgoingFrame frame) {
        int count = frame.sampleCount();
        Samples spectrum = Signals.slice(frame.samples, 0, count);
        Dft.of(count).forward(spectrum);
        Correlator sums = new Correlator();
        int half = count / (2 * PROFILE.oversample());
        return 1 - sums.energy(spectrum, half, count - 2 * half) / sums.energy(spectrum, 0, count);
    }
}
