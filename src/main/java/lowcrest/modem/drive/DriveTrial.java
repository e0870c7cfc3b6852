package lowcrest.modem.drive;

import java.util.SplittableRandom;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.modem.CarrierClipping;
import lowcrest.modem.Clipping;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Puts short frames of random data through the amplifier's model, in buffers of its own, for a {@link DriveCalibration}. */
final class DriveTrial {
    private static final int SYMBOLS = 6144;

    final CrestStage crest;

    private final Profile profile;
    private final DriveSettings settings;
    private final Modulator modulator;
    private final DriveControl control;

    private final OutgoingFrame frame;
    private final Samples reduced;
    private final Samples driven;
    private final Samples emitted;

    DriveTrial(Profile profile, DriveSettings settings) {
        this.profile = profile;
        this.settings = settings;
        int blocks = Math.max(8, SYMBOLS / profile.subcarriers());
        int samples = Framer.maxSamples(profile, blocks, Framer.DEFAULT_TRAINING_SPACING);
        frame = new OutgoingFrame(profile, new Samples(samples));
        frame.plan.blocks = blocks;
        reduced = new Samples(samples);
        driven = new Samples(samples);
        emitted = new Samples(samples);
        control = settings.control(profile, /* metered= */ false, emitted);
        crest = new CrestStage(profile, settings);
        modulator = new Modulator(profile);
    }

    /** Finds the drive that meets the target at this clip level. The search starts {@code near} a known level, if there is one. */
    Drive measure(DrivePlan.Signal signal, double clipDb, DriveControl.@Nullable Level near) {
        modulate(signal);
        boolean projected = settings.projects(profile, signal.waveform().kind())
                && CarrierClipping.name(frame.plan.mode, clipDb, frame.header);
        DriveControl.Level level = findLevel(clipDb, near);
        int count = frame.sampleCount();
        Correlator sums = new Correlator();
        double meanPower = sums.energy(emitted, 0, count) / count;
        int body = frame.layout.blocksStart() + profile.prefixSamples();
        double trainingPower = sums.energy(emitted, body, profile.fftSize()) / profile.fftSize();
        double trainingDb = Decibels.ofPower(trainingPower / meanPower);
        if (projected) {
            // The training has a gain of its own, so only one run of payload is compared.
            int from = frame.layout.payloadStart(1);
            int length = frame.layout.payloadBlocks(1) * profile.blockSamples();
            Fidelity run = Fidelity.of(profile, frame.samples, emitted, from, from + length);
            double payloadDb = Decibels.ofPower(run.usefulPower() / meanPower);
            // What projection adds to BPSK lies across its symbols, where it does no harm.
            double distortion = signal.modulation() == Modulation.BPSK ? 0 : run.distortion();
            return new Drive(
                    new Drive.Figures(clipDb, Clipping.NONE, true, trainingDb, payloadDb, distortion),
                    level,
                    frame.emission.backoffDb());
        }
        Fidelity fidelity = Fidelity.of(profile, frame.samples, emitted, frame.layout.payloadStart(1), count);
        // Training blocks lie among the payload's and are not clipped, so their share is taken out.
        double trainingShare = 1.0 / (frame.plan.trainingSpacing + 1);
        double usefulPower = fidelity.usefulPower() / (sums.energy(frame.samples, 0, count) / count);
        double payloadPower =
                Math.min(usefulPower, (usefulPower - trainingShare * trainingPower) / (1 - trainingShare));
        boolean repeatable =
                settings.crest() == DriveSettings.Crest.PEAKS && profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE;
        Drive.Figures figures = new Drive.Figures(
                clipDb,
                repeatable ? Clipping.at(clipDb) : Clipping.NONE,
                false,
                trainingDb,
                Decibels.ofPower(payloadPower / meanPower),
                fidelity.distortion() / (1 - trainingShare));
        return new Drive(figures, level, frame.emission.backoffDb());
    }

    /** Refuses a limit that a probe cannot meet. It is the shortest frame, so its edges leak the most. */
    void checkProbe(Modulation modulation, DriveControl.@Nullable Level near) {
        frame.plan.mode = Mode.of(WaveformKind.OFDM, modulation, Code.NONE);
        modulator.framer.seal(frame, 0);
        modulator.modulate(frame);
        findLevel(settings.clipDb(modulation), near);
    }

    double kurtosis(DrivePlan.Signal signal) {
        modulate(signal);
        double second = 0;
        double fourth = 0;
        int count = 0;
        for (int n = frame.layout.payloadStart(1); n < frame.sampleCount(); n += 3, count++) {
            double power = frame.samples.power(n);
            second += power;
            fourth += power * power;
        }
        return count * fourth / (second * second);
    }

    private DriveControl.Level findLevel(double clipDb, DriveControl.@Nullable Level near) {
        Samples signal = crest.reduced(frame.samples, frame, clipDb, reduced);
        return near == null
                ? control.calibrate(signal, frame.sampleCount(), driven, frame.emission)
                : control.calibrateNear(near, signal, frame.sampleCount(), driven, frame.emission);
    }

    private void modulate(DrivePlan.Signal signal) {
        float[] snr = new float[profile.subcarriers()];
        for (int k = 0; k < snr.length; k++) {
            snr[k] = (float) (100 * (1.02 + (signal.faded() ? Math.cos(2 * Math.PI * 3 * k / snr.length) : 0)));
        }
        frame.plan.choose(signal.waveform(), signal.modulation(), Code.NONE, snr);
        new SplittableRandom(1).nextBytes(frame.payload);
        modulator.framer.sealFull(frame);
        modulator.modulate(frame);
    }
}
