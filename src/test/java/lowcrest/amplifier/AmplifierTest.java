package lowcrest.amplifier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import lowcrest.fault.BadInput;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AmplifierTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2, 3, 500, Double.POSITIVE_INFINITY})
    void rappFollowsItsFormulaAndItsPredistorterUndoesIt(double p) {
        RappAmplifier amplifier = new RappAmplifier(0.5, p);
        int count = 1400;
        Samples ramp = new Samples(count);
        for (int n = 0; n < count; n++) {
            ramp.im[n] = n / 1000f;
        }
        Samples plain = Fixtures.copy(ramp);
        amplifier.amplify(plain, count);
        Samples drive = Fixtures.copy(ramp);
        amplifier.predistorter().predistort(drive, count);
        Samples linearised = Fixtures.copy(drive);
        amplifier.amplify(linearised, count);
        for (int n = 0; n < count; n++) {
            double x = ramp.im[n];
            assertEquals(
                    p > 100 ? Math.min(x, 0.5) : x / Math.pow(1 + Math.pow(x / 0.5, 2 * p), 0.5 / p),
                    plain.im[n],
                    4e-4);
            assertTrue(drive.im[n] <= 0.95 + 1e-4, "drive " + drive.im[n]);
            assertTrue(n == 0 || linearised.im[n] >= linearised.im[n - 1] - 4e-4, "the output falls at " + x);
            if (x < 0.7 * plain.im[950]) {
                assertEquals(x, linearised.im[n], 4e-4);
            }
        }
        assertTrue(linearised.im[count - 1] > 0.97 * plain.im[950], "ceiling " + linearised.im[count - 1]);
    }

    @Test
    void rappsPhaseTurnsWithItsOutputPowerAndIsUndone() {
        RappAmplifier amplifier = new RappAmplifier(0.5, 2, Math.toRadians(20));
        for (double x : new double[] {0.1, 0.3, 0.5, 1, 3}) {
            Samples one = new Samples(1);
            one.re[0] = (float) x;
            amplifier.amplify(one, 1);
            double y = x / Math.pow(1 + Math.pow(x / 0.5, 4), 0.25);
            assertEquals(y, Math.sqrt(one.power(0)), 1e-5);
            assertEquals(20 * y * y / 0.25, Math.toDegrees(Math.atan2(one.im[0], one.re[0])), 0.01);

            one.clear(0, 1);
            one.re[0] = (float) x;
            amplifier.predistorter().predistort(one, 1);
            amplifier.amplify(one, 1);
            assertEquals(0, Math.toDegrees(Math.atan2(one.im[0], one.re[0])), 0.01);
        }
    }

    /** The signal is driven far past saturation, where an exact inverse would throw every peak to full scale. */
    @ParameterizedTest
    @ValueSource(doubles = {0.4, 0.2})
    void aPredistortedDriveStaysInItsBandAndUnderItsPeak(double passband) {
        Samples wanted = Signals.withPower(Signals.resampled(Fixtures.noise(4096, 1), 4 * 4096), 0.1);
        Predistorter stage = new BandLimitedPredistorter(
                new RappAmplifier(0.5, 2).predistorter(), passband, 0.8, new CrestReducer(4));
        Samples drive = Signals.through(wanted, stage::predistort);
        assertTrue(Signals.peakAmplitude(drive) <= 0.8 + 1e-6 && Signals.peakAmplitude(drive) > 0.78);
        Spectrum spectrum = Welch.spectrum(drive, 0, drive.capacity(), 1024, 1);
        double outside =
                1 - spectrum.power(new Spectrum.Band(0, 2 * passband)) / spectrum.power(new Spectrum.Band(0, 1));
        assertTrue(outside < 1e-6, "share outside " + outside);
    }

    /** 16-QAM OFDM on Rapp with p = 2; an independent floating-point model gives 9.1 dB with neither and 7.2 with predistortion. */
    @Test
    @Tag("slow")
    void predistortionAndCrestReductionSaveBackOffAtTheSameAclr() {
        Emission neither = emit(false, false, DriveTarget.aclr(40));
        Emission both = emit(true, true, DriveTarget.aclr(40));
        assertEquals(9.1, neither.backoffDb(), 0.3);
        assertEquals(7.2, emit(true, false, DriveTarget.aclr(40)).backoffDb(), 0.4);
        assertTrue(neither.backoffDb() - both.backoffDb() >= 3, "with both: " + both.backoffDb());
        assertTrue(both.evmDb() <= -20, "EVM " + both.evmDb());
    }

    @Test
    void aFixedBackOffIsTheOutputs() {
        assertEquals(4, emit(false, false, DriveTarget.backoff(4)).backoffDb(), 0.03);
    }

    @Test
    void aLimitBeyondTheSignalsOwnIsRefused() {
        assertTrue(assertThrows(BadInput.class, () -> emit(true, true, DriveTarget.aclr(60)))
                .getMessage()
                .contains("signal's own"));
    }

    @Test
    void crestReductionHoldsThePeaksWithoutLeaking() {
        Transmitter transmitter = transmitter(new DriveSettings(
                Amplifier.NONE, false, DriveSettings.Crest.PEAKS, OptionalDouble.of(4), DriveTarget.backoff(12)));
        OutgoingFrame frame = transmitter.transmit(Fixtures.bytes(4000, 1), 4000);
        int count = frame.sampleCount();
        assertEquals(count, Arithmetic.firstAbove(frame.samples, 0, count, (float) Decibels.toPower(-12 + 5)));
        Leakage leakage = new Leakage();
        new LeakageMeter(4).measure(frame.samples, count, leakage);
        assertTrue(leakage.aclrDb() > 50, "ACLR " + leakage.aclrDb());
    }

    /** Checks every frame's own figures against the samples that it hands to the radio. */
    private static Emission emit(boolean predistort, boolean reduceCrest, DriveTarget target) {
        Amplifier amplifier = new RappAmplifier(0.5, 2);
        Profile profile = Profile.DEFAULT;
        WaveformChoice ofdm = WaveformKind.OFDM.with(WaveformSettings.DEFAULTS);
        DriveCalibration calibration = new DriveCalibration(
                profile,
                new DriveSettings(
                        amplifier,
                        predistort,
                        reduceCrest ? DriveSettings.Crest.PEAKS : DriveSettings.Crest.OFF,
                        OptionalDouble.empty(),
                        target),
                List.of(ofdm),
                Modulation.QAM16);
        Framer framer = new Framer(profile);
        TransmitChain chain = new TransmitChain(profile, AmplifierDriver.Metering.ON);
        OutgoingFrame frame = new OutgoingFrame(profile);
        frame.plan.mode = Mode.of(ofdm.kind(), Modulation.QAM16, Code.CONV_1_2);
        frame.plan.drive = chain.use(calibration.plan()).usual(ofdm, Modulation.QAM16);

        Emission total = new Emission();
        Leakage leakage = new Leakage();
        for (int n = 0; n < 20; n++) {
            frame.header.frameNumber = n;
            framer.seal(frame, 2500);
            chain.modulate(frame);
            chain.shape(frame);
            total.add(frame.emission);
            int count = frame.sampleCount();
            Samples output = Signals.resampled(Signals.slice(frame.samples, 0, count), 2 * count);
            amplifier.amplify(output, 2 * count);
            new LeakageMeter(8).measure(output, 2 * count, leakage);
            assertTrue(
                    target.kind() != DriveTarget.Kind.ACLR || leakage.aclrDb() >= target.db() - 0.01,
                    "frame " + n + ": " + leakage.aclrDb());
            assertEquals(Decibels.ofPower(0.25 / Signals.meanPower(output)), frame.emission.backoffDb(), 1e-3);
        }
        return total;
    }

    private static Transmitter transmitter(DriveSettings drive) {
        return new Transmitter(
                Profile.DEFAULT,
                drive,
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                Modulation.QAM16,
                Code.CONV_1_2,
                16);
    }
}
