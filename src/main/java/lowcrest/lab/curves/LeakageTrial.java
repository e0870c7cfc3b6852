package lowcrest.lab.curves;

import java.util.SplittableRandom;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.SimulatedAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.TrueEmission;
import lowcrest.coding.Code;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Scheme;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/** What a few random frames emit, as the sender believes and as a true amplifier has it. */
public record LeakageTrial(Emission believed, TrueEmission truth) {
    private static final int FRAMES = 8;

    public static LeakageTrial of(
            Profile profile,
            DriveSettings drive,
            TrueAmplifier truth,
            Scheme scheme,
            Code code,
            int frameBytes,
            int trainingSpacing) {
        TransmitChain chain = new TransmitChain(profile, AmplifierDriver.Metering.ON);
        Transmitter transmitter =
                new Transmitter(chain, drive, scheme.waveform(), scheme.modulation(), code, trainingSpacing);
        SimulatedAmplifier amplifier = new SimulatedAmplifier(
                truth, drive.converter(), profile.sampleRateHz(), profile.oversample(), /* metered= */ true);
        Emission believed = new Emission();
        SplittableRandom random = new SplittableRandom(1);
        byte[] payload = new byte[frameBytes];
        for (int n = 0; n < FRAMES; n++) {
            random.nextBytes(payload);
            OutgoingFrame frame = transmitter.transmit(payload, frameBytes);
            believed.add(frame.emission);
            amplifier.amplify(frame.samples, frame.sampleCount(), frame.samples);
        }
        return new LeakageTrial(believed, amplifier.emission().orElseThrow());
    }
}
