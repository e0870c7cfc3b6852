package lowcrest.modem.drive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.fault.BadInput;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.Workspace;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Measures drives, by putting a frame of random data through the amplifier's model. What a signal needs depends on how its
 * envelope is distributed, so signals of nearly the same kurtosis, E|x|⁴ / (E|x|²)², share one measurement.
 */
public final class DriveCalibration implements Drives {
    private static final int SYMBOLS = 6144;

    /** Gaussian signals have 2, and a single carrier has 1.3 with QPSK and 1.6 with dense QAM. */
    private static final double SAME_KURTOSIS = 0.09;

    /** Lighter clipping that needs no more back-off than this has nothing left to clip. */
    private static final double SAME_BACKOFF_DB = 0.02;

    private record Signal(WaveformChoice waveform, Modulation modulation, boolean faded) {}

    /** Signals alike, by the first that was seen, and by clip level their drives, or why they have none. */
    private record Family(Signal first, double kurtosis, Map<Double, Drive> drives, Map<Double, BadInput> refusals) {}

    private final Profile profile;
    private final DriveSettings settings;
    private final AmplifierDriver shaper;
    private final Framer framer;
    private final Modulator modulator;
    private final OutgoingFrame frame;
    private final Fidelity fidelity;
    private final List<Family> families = new ArrayList<>();
    private final Map<Signal, Family> familyOf = new HashMap<>();
    private DriveControl.@Nullable Level lastLevel;

    DriveCalibration(Workspace workspace, DriveSettings settings, AmplifierDriver shaper) {
        this.settings = settings;
        this.shaper = shaper;
        profile = workspace.profile;
        modulator = workspace.modulator;
        framer = modulator.framer;
        frame = workspace.trial;
        fidelity = new Fidelity(profile);
    }

    @Override
    public Drive usual(WaveformChoice waveform, Modulation modulation) {
        return measured(family(new Signal(waveform, modulation, true)), settings.clipDb(modulation));
    }

    @Override
    public List<Drive> ladder(WaveformChoice waveform, Modulation modulation, boolean faded) {
        Family family = family(new Signal(waveform, modulation, faded));
        List<Drive> ladder = new ArrayList<>();
        for (double clipDb : settings.clipLevelsDb(modulation)) {
            try {
                Drive drive = measured(family, clipDb);
                ladder.add(drive);
                if (ladder.size() > 1
                        && Math.abs(drive.backoffDb()
                                        - ladder.get(ladder.size() - 2).backoffDb())
                                < SAME_BACKOFF_DB) {
                    break;
                }
            } catch (BadInput missesTarget) {
                // The usual level met the target, or the settings would have been refused.
            }
        }
        return ladder.isEmpty() ? List.of(usual(waveform, modulation)) : List.copyOf(ladder);
    }

    /** A probe is the shortest frame, so its edges leak the most. A limit that it cannot meet is refused too. */
    void checkProbe(Modulation modulation) {
        frame.header.parameterBytes = 0;
        frame.header.payloadBytes = 0;
        frame.mode = Mode.of(WaveformKind.OFDM, modulation, Code.NONE);
        framer.seal(frame);
        modulator.modulate(frame);
        shaper.calibrate(frame, settings.clipDb(modulation), lastLevel);
    }

    private Family family(Signal signal) {
        return familyOf.computeIfAbsent(signal, unseen -> {
            modulate(unseen);
            double kurtosis = kurtosis();
            for (Family family : families) {
                if (Math.abs(family.kurtosis - kurtosis) < SAME_KURTOSIS) {
                    return family;
                }
            }
            families.add(new Family(unseen, kurtosis, new HashMap<>(), new HashMap<>()));
            return families.get(families.size() - 1);
        });
    }

    /** Nothing is measured twice, not even a refusal: by a second request, another thread may be using the shaper. */
    private Drive measured(Family family, double clipDb) {
        BadInput refusal = family.refusals.get(clipDb);
        if (refusal != null) {
            throw refusal;
        }
        try {
            return family.drives
                    .computeIfAbsent(clipDb, unseen -> measure(family.first, unseen))
                    .copy();
        } catch (BadInput missesTarget) {
            family.refusals.put(clipDb, missesTarget);
            throw missesTarget;
        }
    }

    private Drive measure(Signal signal, double clipDb) {
        modulate(signal);
        DriveControl.Level level = shaper.calibrate(frame, clipDb, lastLevel);
        lastLevel = level;
        Samples emitted = shaper.emitted();
        Correlator sums = new Correlator();
        double meanPower = sums.energy(emitted, 0, frame.sampleCount()) / frame.sampleCount();
        int body = frame.layout.blocksStart() + profile.prefixSamples();
        double trainingPower = sums.energy(emitted, body, profile.fftSize()) / profile.fftSize();
        fidelity.measure(shaper.ideal(), emitted, frame.layout.payloadStart(1), frame.sampleCount());
        // Among the payload's blocks, those of the training are not clipped.
        double trainingShare = 1.0 / (frame.header.trainingSpacing + 1);
        double idealPower = sums.energy(shaper.ideal(), 0, frame.sampleCount()) / frame.sampleCount();
        double payloadPower = Math.min(
                fidelity.usefulPower() / idealPower,
                (fidelity.usefulPower() / idealPower - trainingShare * trainingPower) / (1 - trainingShare));
        return new Drive(
                level,
                clipDb,
                settings.crest() == DriveSettings.Crest.PEAKS && profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE,
                frame.emission.backoffDb(),
                Decibels.ofPower(trainingPower / meanPower),
                Decibels.ofPower(payloadPower / meanPower),
                fidelity.distortion() / (1 - trainingShare));
    }

    private void modulate(Signal signal) {
        float[] snr = new float[profile.subcarriers()];
        for (int k = 0; k < snr.length; k++) {
            snr[k] = (float) (100 * (1.02 + (signal.faded ? Math.cos(2 * Math.PI * 3 * k / snr.length) : 0)));
        }
        frame.mode = Mode.of(signal.waveform.kind(), signal.modulation, Code.NONE);
        frame.header.parameterBytes = signal.waveform.planner().plan(snr, frame.parameters);
        frame.header.trainingSpacing = Framer.DEFAULT_TRAINING_SPACING;
        frame.header.payloadBytes = framer.capacityBytes(frame, payloadBlocks(profile));
        new SplittableRandom(1).nextBytes(frame.payload);
        framer.seal(frame);
        modulator.modulate(frame);
    }

    public static int payloadBlocks(Profile profile) {
        return Math.max(8, SYMBOLS / profile.subcarriers());
    }

    private double kurtosis() {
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
}
