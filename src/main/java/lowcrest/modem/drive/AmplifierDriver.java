package lowcrest.modem.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.modem.Modulator;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.Workspace;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A modulated frame to what the converter gets: crest reduction, back-off and predistortion. */
public final class AmplifierDriver {
    /** Whether to measure ACLR and EVM where the drive's target does not need them. */
    public enum Metering {
        ON,
        OFF
    }

    private static final double EXTRA_CLIP_STEP_DB = 0.5;
    private static final double MOST_EXTRA_CLIP_DB = 2;

    private final Profile profile;
    private final DriveSettings settings;
    private final Metering metering;
    private final Modulator modulator;
    private final CrestStage crest;
    private final DriveControl control;
    private final Correlator sums = new Correlator();
    private final Emission run = new Emission();
    private final Samples ideal;
    private final Samples reduced;
    private final DriveCalibration calibration;

    /** Calibrates every waveform with this modulation, and so refuses a target that cannot be met. */
    public AmplifierDriver(
            Profile profile,
            DriveSettings settings,
            Metering metering,
            List<WaveformChoice> waveforms,
            Modulation modulation) {
        this(new Workspace(profile), settings, metering, waveforms, modulation);
    }

    public AmplifierDriver(
            Workspace workspace,
            DriveSettings settings,
            Metering metering,
            List<WaveformChoice> waveforms,
            Modulation modulation) {
        profile = workspace.profile;
        modulator = workspace.modulator;
        this.settings = settings;
        this.metering = metering;
        control = settings.control(profile, metering == Metering.ON, workspace.emitted);
        crest = new CrestStage(profile, settings);
        ideal = workspace.ideal;
        reduced = settings.crest() == DriveSettings.Crest.OFF ? new Samples(0) : workspace.reduced();
        calibration = new DriveCalibration(workspace, settings, this);
        waveforms.forEach(crest::check);
        List<Runnable> checks = new ArrayList<>();
        waveforms.forEach(waveform -> checks.add(() -> calibration.usual(waveform, modulation)));
        if (settings.isLimit()) {
            checks.add(() -> calibration.checkProbe(modulation));
        }
        UnreachableLimit.throwStrictest(checks);
    }

    /** It measures with this shaper, so it must be done with before another thread shapes a frame. */
    public Drives drives() {
        return calibration;
    }

    /** For the frames that it shapes. {@link #drives} measures with this too. */
    public Modulator modulator() {
        return modulator;
    }

    /**
     * Replaces the frame's samples by the drive, and fills in its emission.
     *
     * @throws UnreachableLimit if sending it would take the ACLR of all frames so far under the limit
     */
    public void shape(OutgoingFrame frame) {
        Drive drive = Objects.requireNonNull(frame.drive, "the frame has no drive");
        frame.samples.copyTo(0, ideal, 0, frame.sampleCount());
        if (!meetsLimit(frame, drive, drive.clipDb()) && !clipHarder(frame, drive)) {
            meetsLimit(frame, drive, drive.clipDb());
        }
        requireRunWithinLimit(frame.emission);
        if (settings.isLimit() && Double.isNaN(frame.emission.aclrDb())) {
            frame.emission.setError(0, 0); // only a sketch has seen this frame
        } else if (metering == Metering.ON) {
            measureError(frame);
        }
        frame.basis = settings.basis(frame.emission);
        frame.receipt.backoffDb = frame.emission.backoffDb();
    }

    private boolean meetsLimit(OutgoingFrame frame, Drive drive, double clipDb) {
        control.drive(
                reduce(frame, clipDb),
                frame.sampleCount(),
                drive.level,
                frame.samples,
                frame.emission,
                !frame.isProbe() && Double.compare(clipDb, drive.clipDb()) == 0);
        return frame.emission.framesOverLimit() == 0;
    }

    /** Where the converter's rounding forbids more back-off, lower peaks may still bring a frame within the limit. */
    private boolean clipHarder(OutgoingFrame frame, Drive drive) {
        double leastDb = Math.max(DriveSettings.LEAST_CLIP_DB, drive.clipDb() - MOST_EXTRA_CLIP_DB);
        for (double db = drive.clipDb() - EXTRA_CLIP_STEP_DB;
                db >= leastDb && settings.converter().bits() > 0;
                db -= EXTRA_CLIP_STEP_DB) {
            if (meetsLimit(frame, drive, db)) {
                return true;
            }
        }
        return false;
    }

    /** A short frame's own spectrum can miss a strict limit at every level. It goes out only if the frames before it have made up for that. */
    @SuppressWarnings("OrphanedFormatString") // UnreachableLimit formats it
    private void requireRunWithinLimit(Emission emission) {
        run.add(emission);
        if (emission.framesOverLimit() > 0
                && run.heldAclrDb() < settings.target().db()) {
            throw new UnreachableLimit(
                    settings.target().db(),
                    "a frame was not sent, as it reaches only",
                    emission.heldAclrDb(),
                    "ask for less");
        }
    }

    /** Finds the level for this frame, and leaves {@link #emitted} as it is there. The search starts {@code near} if it can. */
    DriveControl.Level calibrate(OutgoingFrame frame, double clipDb, DriveControl.@Nullable Level near) {
        frame.samples.copyTo(0, ideal, 0, frame.sampleCount());
        Samples signal = reduce(frame, clipDb);
        return near == null
                ? control.calibrate(signal, frame.sampleCount(), frame.samples, frame.emission)
                : control.calibrateNear(near, signal, frame.sampleCount(), frame.samples, frame.emission);
    }

    /** The last frame as it was modulated. */
    Samples ideal() {
        return ideal;
    }

    /** The last frame as it left the amplifier's model. */
    Samples emitted() {
        return control.emitted();
    }

    /** The ideal frame with its crest reduced to this level; NaN leaves it as it is. */
    private Samples reduce(OutgoingFrame frame, double clipDb) {
        if (Double.isNaN(clipDb)) {
            return ideal;
        }
        ideal.copyTo(0, reduced, 0, frame.sampleCount());
        crest.reduce(reduced, frame.layout.blocksStart(), frame.layout.blocks(), clipDb);
        return reduced;
    }

    /** EVM over the payload's samples, against the ideal ones at the best single gain. Error beside the channel counts too. */
    private void measureError(OutgoingFrame frame) {
        double re = 0;
        double im = 0;
        double idealEnergy = Float.MIN_NORMAL;
        double emittedEnergy = 0;
        for (int segment = 1; segment < frame.layout.segments(); segment++) {
            int from = frame.layout.payloadStart(segment);
            int count = frame.layout.payloadBlocks(segment) * profile.blockSamples();
            sums.correlate(control.emitted(), from, ideal, from, count);
            re += sums.re();
            im += sums.im();
            idealEnergy += sums.energy(ideal, from, count);
            emittedEnergy += sums.energy(control.emitted(), from, count);
        }
        double wanted = (re * re + im * im) / idealEnergy;
        frame.emission.setError(wanted, Math.max(Fidelity.LEAST_ERROR * wanted, emittedEnergy - wanted));
    }
}
