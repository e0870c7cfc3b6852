package lowcrest.station.watch;

import java.util.Objects;
import java.util.Optional;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.TrueEmission;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.ClipCount;
import lowcrest.station.learn.Learning;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** What a transmitter shows of itself. Nothing that it calls here allocates, locks or waits. */
public final class SendTap {
    public final Snapshot<FrameCopy> frame;
    /** A frame with a tree or a loading. Such frames may be rare, so they have a snapshot of their own. */
    public final Snapshot<PlanCopy> adapted;
    /** The channel in the far node's feedback. */
    public final Snapshot<ChannelState> feedback;

    private final FrameSums.Writer sent = new FrameSums.Writer();
    private final FrameSums.Writer answers = new FrameSums.Writer();
    private final ClipCount clips = new ClipCount(Math.nextUp(1f));
    private final Feedback decoded;
    private volatile @Nullable Learning learning;
    private volatile @Nullable TrueEmission truth;
    private volatile long acknowledgedBytes;
    private volatile double limitDb = Double.NaN;
    private volatile EmissionBasis basis = EmissionBasis.DIGITAL;

    SendTap(Profile profile) {
        frame = new Snapshot<>(new FrameCopy(profile.subcarriers()));
        adapted = new Snapshot<>(new PlanCopy(profile.subcarriers()));
        feedback = new Snapshot<>(new ChannelState(profile.subcarriers()));
        decoded = new Feedback(profile.subcarriers());
    }

    /** Borrows a frame that the radio has taken, whose samples were scaled by {@code gain} after they were shaped. */
    public void sent(OutgoingFrame outgoing, float gain) {
        sent.sent(outgoing, gain);
        clips.add(outgoing.samples, outgoing.sampleCount());
        acknowledgedBytes = outgoing.rationale.acknowledgedBytes;
        basis = outgoing.basis;
        DriveSettings drive = Objects.requireNonNull(outgoing.plan.drive).plan().settings();
        limitDb =
                drive.target().kind() == DriveTarget.Kind.ACLR ? drive.target().db() : Double.NaN;
        FrameCopy copy = outgoing.isProbe() ? null : frame.claim();
        if (copy != null) {
            copyPlan(outgoing, copy.plan);
            copy.excerpt.set(outgoing.samples, outgoing.sampleCount());
            copy.drive = drive;
            copy.aclrDb = outgoing.emission.aclrDb();
            frame.publish();
        }
        PlanCopy plan = outgoing.isProbe() || !PlanCopy.isAdapted(outgoing.plan.mode) ? null : adapted.claim();
        if (plan != null) {
            copyPlan(outgoing, plan);
            adapted.publish();
        }
    }

    private static void copyPlan(OutgoingFrame outgoing, PlanCopy copy) {
        copy.set(outgoing.plan.mode, outgoing.plan.loading, outgoing.plan.parameters, outgoing.header.parameterBytes);
    }

    /** Borrows the channel of feedback that has come back. */
    public void fedBack(ChannelState channel) {
        answers.fedBack(channel);
        ChannelState copy = feedback.claim();
        if (copy != null) {
            FrameCopy.copy(channel, copy);
            feedback.publish();
        }
    }

    /** Borrows a link's feedback, still as bytes, and shows its channel. */
    public void fedBack(byte[] message, int length) {
        if (decoded.decode(message, length)) {
            fedBack(decoded.channel);
        }
    }

    /** Takes the learner of the transmitter that is starting; null if it has none. */
    public void show(@Nullable Learning learner) {
        learning = learner;
    }

    public Optional<Learning> learning() {
        return Optional.ofNullable(learning);
    }

    /** Takes what a simulation's true amplifier emits; null if that is the sender's model. */
    public void showTruth(@Nullable TrueEmission emission) {
        truth = emission;
    }

    public Optional<TrueEmission> truth() {
        return Optional.ofNullable(truth);
    }

    public FrameSums sums() {
        return sent.read();
    }

    /** What the last frame's back-off and ACLR rest on. */
    public EmissionBasis basis() {
        return basis;
    }

    /** The ACLR that the last frame was held to; NaN if none. */
    public double limitDb() {
        return limitDb;
    }

    /** The sums over the feedback, of which only what it told of the channel counts. */
    public FrameSums feedbackSums() {
        return answers.read();
    }

    /** The samples sent that lay beyond the converter's full scale. */
    public long clippedSamples() {
        return clips.total();
    }

    /** The bytes of datagrams acknowledged, as of the last frame sent. */
    public long acknowledgedBytes() {
        return acknowledgedBytes;
    }
}
