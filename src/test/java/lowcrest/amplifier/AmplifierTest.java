package lowcrest.amplifier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Leakage;
import lowcrest.dsp.LeakageMeter;
import lowcrest.dsp.Samples;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Shaper;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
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
            assertTrue(drive.im[n] <= 1, "drive " + drive.im[n]);
            assertEquals(Math.min(x, plain.im[999]), linearised.im[n], 4e-4);
        }
    }

    /** 16-QAM OFDM on Rapp with p = 2; an independent floating-point model gives 9.1 dB with neither and 6.9 with predistortion. */
    @Test
    void predistortionAndCrestReductionSaveBackOffAtTheSameAclr() {
        Emission neither = emit(false, false, DriveTarget.aclr(40));
        Emission both = emit(true, true, DriveTarget.aclr(40));
        assertEquals(9.1, neither.backoffDb(), 0.3);
        assertEquals(6.9, emit(true, false, DriveTarget.aclr(40)).backoffDb(), 0.4);
        assertTrue(neither.backoffDb() - both.backoffDb() >= 3, "with both: " + both.backoffDb());
        assertTrue(both.evmDb() <= -20, "EVM " + both.evmDb());
    }

    @Test
    void aFixedBackOffIsTheOutputs() {
        assertEquals(4, emit(false, false, DriveTarget.backoff(4)).backoffDb(), 0.03);
    }

    @Test
    void aLimitBeyondTheSignalsOwnIsRefused() {
        assertTrue(assertThrows(IllegalArgumentException.class, () -> emit(true, true, DriveTarget.aclr(60)))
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
        Shaper shaper = new Shaper(
                profile,
                new DriveSettings(
                        amplifier,
                        predistort,
                        reduceCrest ? DriveSettings.Crest.PEAKS : DriveSettings.Crest.OFF,
                        OptionalDouble.empty(),
                        target),
                Shaper.Metering.ON,
                List.of(ofdm),
                List.of(Modulation.QAM16));
        Framer framer = new Framer(profile);
        Modulator modulator = new Modulator(profile);
        OutgoingFrame frame = new OutgoingFrame(profile);
        frame.mode = Mode.of(ofdm.kind(), Modulation.QAM16, Code.CONV_1_2);
        frame.header.trainingSpacing = 16;
        frame.header.payloadBytes = 2500;
        Emission total = new Emission();
        Leakage leakage = new Leakage();
        for (int n = 0; n < 20; n++) {
            frame.header.frameNumber = n;
            framer.seal(frame);
            modulator.modulate(frame);
            shaper.shape(frame);
            total.add(frame.emission);
            int count = frame.sampleCount();
            amplifier.amplify(frame.samples, count);
            new LeakageMeter(4).measure(frame.samples, count, leakage);
            assertTrue(
                    target.kind() != DriveTarget.Kind.ACLR || leakage.aclrDb() >= target.db(),
                    "frame " + n + ": " + leakage.aclrDb());
            assertEquals(
                    Decibels.ofPower(0.25 * count / new Correlator().energy(frame.samples, 0, count)),
                    frame.emission.backoffDb(),
                    1e-3);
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
