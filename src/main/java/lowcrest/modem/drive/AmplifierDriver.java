package lowcrest.modem.drive;

import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.drive.DriveControl;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.modem.OutgoingFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Turns a modulated frame into what the converter gets, by crest reduction, back-off and predistortion. */
public final class AmplifierDriver {
    /** Whether to measure ACLR and EVM where the drive's target does not need them. */
    public enum Metering {
        ON,
        OFF
    }

    private static final double EXTRA_CLIP_STEP_DB = 0.5;
    private static final double MOST_EXTRA_CLIP_DB = 2;

    private final Profile profile;
    private final Metering metering;
    private final Correlator sums = new Correlator();

    /** What all the frames so far have emitted. */
    private final Emission run = new Emission();

    /** The frame as it was modulated, with its crest reduced, and as it leaves the amplifier's model. */
    private final Samples ideal;

    private volatile Samples reduced = new Samples(0);
    private final Samples emitted;

    private volatile @Nullable ActivePlan current;

    public AmplifierDriver(Profile profile, Metering metering, int maxSamples) {
        this.profile = profile;
        this.metering = metering;
        ideal = new Samples(maxSamples);
        emitted = new Samples(maxSamples);
    }

    /** Makes all that a plan needs on the caller's thread, and puts it in force. The shaping thread never waits for this. */
    public synchronized Drives use(DrivePlan plan) {
        DriveSettings settings = plan.settings();
        if (settings.crest() != DriveSettings.Crest.OFF && reduced.capacity() == 0) {
            reduced = new Samples(ideal.capacity());
        }
        ActivePlan last = current;
        ActivePlan next = new ActivePlan(
                plan,
                new CrestStage(profile, settings),
                settings.control(profile, metering == Metering.ON, emitted),
                last != null && last.plan().usual().equals(plan.usual()) ? last.courses() : new ConcurrentHashMap<>());
        current = next;
        return next;
    }

    public Drives drives() {
        return Objects.requireNonNull(current, "no drive plan is in force");
    }

    /**
     * Replaces the frame's samples by the converter's, under the plan that its drive came from, and fills in its emission.
     *
     * @throws UnreachableLimit if sending it would take the ACLR of all frames so far under the limit
     */
    public void shape(OutgoingFrame frame) {
        Drive drive = Objects.requireNonNull(frame.plan.drive, "the frame has no drive");
        DriveSettings settings = drive.plan().settings();
        double clipDb = drive.figures().clipDb();
        frame.samples.copyTo(0, ideal, 0, frame.sampleCount());
        if (!meetsLimit(frame, drive, clipDb, /* typical= */ true) && !clipHarder(frame, drive)) {
            meetsLimit(frame, drive, clipDb, /* typical= */ true);
        }
        requireRunWithinLimit(frame.emission, settings.target().db());
        if (settings.isLimit() && Double.isNaN(frame.emission.aclrDb())) {
            frame.emission.setError(0, 0); // only the reduced model has scored this frame
        } else if (metering == Metering.ON) {
            measureError(frame);
        }
        frame.basis = settings.basis(frame.emission);
        frame.receipt.backoffDb = frame.emission.backoffDb();
    }

    /** @param typical whether the drive's level should follow this frame, unless it is a probe or an increment, whose edges count for more */
    private boolean meetsLimit(OutgoingFrame frame, Drive drive, double clipDb, boolean typical) {
        Samples signal = drive.active().crest().reduced(ideal, frame, clipDb, reduced);
        DriveControl control = drive.active().control();
        control.drive(
                signal,
                frame.sampleCount(),
                drive.level(),
                frame.samples,
                frame.emission,
                typical && !frame.isProbe() && frame.plan.earlier.count == 0);
        return frame.emission.framesOverLimit() == 0;
    }

    /** Where the converter's rounding forbids more back-off, lower peaks may still bring a frame within the limit. */
    private boolean clipHarder(OutgoingFrame frame, Drive drive) {
        double clipDb = drive.figures().clipDb();
        double leastDb = Math.max(DriveSettings.LEAST_CLIP_DB, clipDb - MOST_EXTRA_CLIP_DB);
        boolean rounds = drive.plan().settings().converter().bits() > 0
                && !drive.figures().projected();
        for (double db = clipDb - EXTRA_CLIP_STEP_DB; db >= leastDb && rounds; db -= EXTRA_CLIP_STEP_DB) {
            if (meetsLimit(frame, drive, db, /* typical= */ false)) {
                return true;
            }
        }
        return false;
    }

    /** A short frame can miss a strict limit at every level. It goes out only if all the frames so far still meet it together. */
    private void requireRunWithinLimit(Emission emission, double limitDb) {
        run.add(emission);
        if (emission.framesOverLimit() > 0 && run.heldAclrDb() < limitDb) {
            throw new UnreachableLimit(
                    limitDb, "a frame was not sent, as it reaches only", emission.heldAclrDb(), "ask for less");
        }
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
            sums.correlate(emitted, from, ideal, from, count);
            re += sums.re();
            im += sums.im();
            idealEnergy += sums.energy(ideal, from, count);
            emittedEnergy += sums.energy(emitted, from, count);
        }
        double wanted = (re * re + im * im) / idealEnergy;
        frame.emission.setError(wanted, Math.max(Fidelity.LEAST_ERROR * wanted, emittedEnergy - wanted));
    }
}
