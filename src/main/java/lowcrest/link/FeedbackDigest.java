package lowcrest.link;

import java.util.function.LongConsumer;
import lowcrest.link.adapt.FeedbackNoise;
import lowcrest.link.adapt.ModePolicy;
import lowcrest.link.adapt.OutcomeLearner;
import lowcrest.link.arq.Caller;
import lowcrest.link.arq.FrameLedger;
import lowcrest.link.arq.SendWindow;
import lowcrest.link.arq.SessionSource;
import lowcrest.link.mac.DutyCycle;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.link.wire.Feedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Takes in a sender's feedback: drops what is damaged, old or another's, and gives the rest to the window and the policy. */
final class FeedbackDigest {
    private static final double FIRST_ROUND_TRIP_S = 0.05;
    private static final int MOST_TEACHING = 4;

    /** At −3 dB no mode arrives without a repeat. */
    private static final double FAINT_SNR = 0.5;

    final FeedbackNoise noise;
    final Faintness faintness;
    ExcerptReader excerpts = ExcerptReader.NONE;
    int linkId;
    /** The size of all the feedback messages that were used. */
    long bytes;

    long lastFeedback;
    /** When a feedback message last acknowledged something new, or left nothing to acknowledge. */
    long lastProgress;

    double roundTripSamples;
    /** Whether the first answer restarts the timeout. */
    boolean awaitsAnswer;

    private final Profile profile;
    private final @Nullable FeedbackSource feedback;
    private final FrameLedger frames;
    private final SendWindow window;
    private final @Nullable ModePolicy policy;
    private final @Nullable Caller caller;
    private final Feedback fedBack;
    private final byte[] message;
    private final LongConsumer markLost;
    private final boolean hasKey;
    private boolean answered;

    private int lastSequence;

    FeedbackDigest(
            LinkSettings settings,
            @Nullable FeedbackSource feedback,
            FrameLedger frames,
            SendWindow window,
            @Nullable ModePolicy policy,
            @Nullable Caller caller) {
        this.feedback = feedback;
        this.frames = frames;
        this.window = window;
        this.policy = policy;
        this.caller = caller;
        profile = settings.profile();
        linkId = settings.linkId();
        hasKey = settings.key() != null;
        fedBack = new Feedback(profile.subcarriers());
        noise = new FeedbackNoise(profile.subcarriers());
        faintness = new Faintness(profile);
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        markLost = frame -> frames.get(frame).lost = true;
        roundTripSamples = (double) profile.samples(FIRST_ROUND_TRIP_S);
    }

    /** Whether a receiver of this sender's has ever answered. */
    boolean isAnswered() {
        return answered;
    }

    boolean isSilent(long nowSamples) {
        return feedback != null && DutyCycle.isUnanswered(profile, nowSamples - lastFeedback);
    }

    /** If the receiver last told of a signal too faint for one sending to arrive, takes all that is outstanding for lost. */
    void loseAllIfFaint() {
        if (faintness.snr() < FAINT_SNR) {
            window.loseAll(markLost);
        }
    }

    /** Takes in everything that has arrived. */
    void poll(long nowSamples) {
        int length = feedback == null ? 0 : feedback.poll(nowSamples, message);
        while (feedback != null && length > 0) {
            if (!ExcerptMessage.isOne(message, length)) {
                take(length, nowSamples);
            } else if (answered) {
                bytes += length;
                ExcerptMessage.bind(message, length, hasKey && caller != null ? caller.addressee() : 0);
                excerpts.take(message, length);
            }
            length = feedback.poll(nowSamples, message);
        }
        excerpts.passed(nowSamples);
    }

    private void take(int length, long nowSamples) {
        long frame =
                fedBack.decode(message, length) && fedBack.linkId == linkId ? frames.find(fedBack.frameNumber) : -1;
        if (frame < 0) {
            return;
        } else if (caller != null && !caller.owns(fedBack)) {
            takeStranger(caller, frame, length, nowSamples);
            return;
        } else if ((caller == null ? answered : caller.hasPeer()) && fedBack.sequence - lastSequence <= 0) {
            return;
        }
        long sinceEnd = nowSamples - frames.get(frame).endSample - profile.samples(fedBack.ageMicros * 1e-6);
        roundTripSamples += ((double) Math.max(0, sinceEnd) - roundTripSamples) / (answered ? 8 : 1);
        lastSequence = fedBack.sequence;
        lastFeedback = nowSamples;
        if (apply(frame) || (awaitsAnswer && !answered)) {
            lastProgress = nowSamples;
        }
        answered = true;
        faintness.take(fedBack);
        bytes += length;
        noise.add(fedBack);
        if (policy != null) {
            noteShortfalls(frame);
            policy.learnChannel(fedBack, frames.get(frame));
            settle(policy.outcomes(), frame);
        }
    }

    /** Only those of the frames that this message settles are news. */
    private void noteShortfalls(long frame) {
        for (int n = 0; n < fedBack.shortfalls.count(); n++) {
            long held = frames.find(fedBack.shortfalls.frameNumber(n));
            if (held >= 0 && held <= frame) {
                frames.get(held).lack = fedBack.shortfalls.lack(n);
            }
        }
    }

    /** Returns whether the link is getting on, or only waits for its source. */
    private boolean apply(long frame) {
        boolean progress = window.apply(fedBack, frame, markLost);
        if (caller == null) {
            return progress || window.isEmpty();
        }
        boolean sending = caller.stage() == SessionSource.Stage.SENDING;
        caller.noteHeard(frame);
        return caller.hear(fedBack) || progress || (sending && window.isEmpty() && !caller.ended());
    }

    /**
     * A receiver that is not in the session: one that has yet to hear the call, or has been restarted, or is another link's. It
     * acknowledges nothing, but is worth a call, unless the session's own receiver still answers.
     */
    private void takeStranger(Caller session, long frame, int length, long nowSamples) {
        if (session.hasPeer() && !isSilent(nowSamples)) {
            return;
        } else if (session.hasPeer()) {
            session.restart();
            window.clear();
            frames.setHeard(frame); // what became of the frames before it will never be known
        }
        lastProgress = bytes == 0 && awaitsAnswer ? nowSamples : lastProgress;
        // Under a key it may be a replay, which must not lift the limit on an unanswered transmitter.
        lastFeedback = hasKey ? lastFeedback : nowSamples;
        bytes += length;
        faintness.take(fedBack);
        session.noteChallenge(fedBack.receiver);
        session.noteHeard(frame);
    }

    /** A run of frames that one feedback message settles was planned alike, or lost to one outage, so only a few of them teach. */
    private void settle(OutcomeLearner outcomes, long frame) {
        long stride = (frame - frames.heard() + MOST_TEACHING - 1) / MOST_TEACHING;
        long inFlight = frames.sent() - frames.heard();
        for (long next = frames.heard() + 1; next <= frame; next++) {
            frames.setHeard(next);
            outcomes.settle(frames.get(next), next == frame, (frame - next) % stride == 0, inFlight);
        }
    }
}
