package lowcrest.link.mac;

import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.link.FrameSink;
import lowcrest.link.LinkSender;
import lowcrest.link.Step;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Sends on a radio whose transmitter is on only in bursts. With feedback it calls with probes until the receiver answers, so either
 * node may start first. If they share a frequency, each burst ends with probes that hand the air to the {@link Replier}, and the
 * sender listens until the reply has ended.
 */
public final class BurstSender implements Mac {
    private enum Phase {
        OPENING,
        SENDING,
        YIELDING,
        BURST_ENDED,
        LISTENING,
        RESTING,
        CLOSING,
        CLOSED
    }

    /** A one-way link opens with probes this far apart, on which the receiver settles its gain. */
    private static final double OPENING_GAP_S = 0.025;

    private static final int OPENING_PROBES = 16;

    /** The first burst is planned on a single probe, so it is kept short. So are those of a sender whose drive is still being learnt. */
    private static final double FIRST_BURST_SHARE = 0.25;

    /** How long a reply may take to begin, beyond the turnaround: both radios' buffers. */
    private static final double REPLY_WAIT_S = 0.3;

    /** How long a reply itself may last. */
    private static final int REPLY_SYMBOLS = 25_600;

    /** With nothing to send, a probe this often shows each node that the other is there. */
    private static final double KEEP_ALIVE_S = 1;

    /** How often a waiting sender looks at its source and its feedback. */
    private static final double POLL_S = 0.001;

    private final Profile profile;
    private final LinkSender sender;
    private final @Nullable FrameSink replies;
    private final @Nullable AirFeedback turns;
    private final double leadInS;
    private final DutyCycle duty;
    private Phase phase;
    private Step outcome = Step.FINISHED;
    private int stepsLeft;
    private long dueAt;
    private long burstStart = -1;
    private long sentUntil;
    private long contactAt;
    private long endedAt;
    private long replyEndsAt = NEVER;
    private long giveUpAt;
    private boolean burstHasData;
    private boolean sentData;

    /**
     * A sender that starts by calling, or with no feedback by probing.
     *
     * @param leadInS the silence that the radio starts each burst with
     * @param air null unless feedback comes over the air
     * @param replies passes the feedback in each reply on to the sender's source of it
     */
    public BurstSender(
            Profile profile,
            LinkSender sender,
            double leadInS,
            @Nullable AirFeedback air,
            @Nullable FrameSink replies) {
        this.profile = profile;
        this.sender = sender;
        this.leadInS = leadInS;
        this.replies = replies;
        turns = air != null && air.takesTurns() ? air : null;
        duty = new DutyCycle(profile, leadInS);
        sender.awaitAnswer();
        enter(sender.isCalling() ? Phase.SENDING : Phase.OPENING, 2 * OPENING_PROBES);
    }

    /** Returns the time from the call that was answered, or with no feedback from the start, to the last acknowledgement. */
    public double airTimeS() {
        return (endedAt - contactAt) / profile.sampleRateHz();
    }

    @Override
    public String state() {
        return phase == Phase.CLOSING || phase == Phase.CLOSED
                ? "closing"
                : sender.isCalling() || duty.nextCallAt() > 0 ? "calling" : "sending";
    }

    @Override
    public void clockStood(long samples) {
        boolean underWay = !sender.isCalling() && phase != Phase.CLOSING && phase != Phase.CLOSED;
        contactAt -= underWay ? samples : 0;
        sender.noteSilence();
    }

    @Override
    public boolean hearsData() {
        return false;
    }

    @Override
    public long dueAt() {
        return dueAt;
    }

    @Override
    public Step next(long now, OutgoingFrame frame) {
        dueAt = now + profile.samples(POLL_S);
        return switch (phase) {
            case OPENING -> open(now, frame);
            case SENDING -> send(now, frame);
            case YIELDING -> stepsLeft-- > 0 ? probe(now, frame, FrameHeader.Turn.YIELD) : endBurst(Phase.BURST_ENDED);
            case BURST_ENDED -> startListening(now, frame);
            case LISTENING -> isReplyOver(now) ? goOn(Phase.RESTING, 0, now, frame) : Step.WAIT;
            case RESTING -> mustRest(now) ? Step.WAIT : goOn(Phase.SENDING, 0, now, frame);
            case CLOSING -> stepsLeft-- > 0 ? probe(now, frame, FrameHeader.Turn.CLOSE) : endBurst(Phase.CLOSED);
            case CLOSED -> outcome;
        };
    }

    /** A reply's frame number says how many copies are still to come, and so when the air will be free. */
    @Override
    public boolean accept(ReceivedFrame frame, long streamSample, long now) {
        if (replies == null || !replies.accept(frame, streamSample)) {
            return false;
        }
        replyEndsAt = now + Math.min(frame.header.frameNumber, COPIES) * (frame.endSample - frame.startSample);
        giveUpAt = Math.max(
                giveUpAt,
                turns == null ? 0 : replyEndsAt + profile.samples(turns.turnaroundS())); // excerpts make a reply longer
        return true;
    }

    private Step open(long now, OutgoingFrame frame) {
        if (stepsLeft == 0) {
            return goOn(Phase.SENDING, 0, now, frame);
        } else if (stepsLeft-- % 2 == 0) {
            return probe(now, frame, FrameHeader.Turn.KEEP);
        }
        dueAt = now + LinkTiming.samples(profile, OPENING_GAP_S);
        return Step.SILENCE;
    }

    private Step send(long now, OutgoingFrame frame) {
        Step step = sender.next(now, frame);
        if (step == Step.WAIT && isWorthFilling() && sender.repeatIfFaint(now)) {
            step = sender.next(now, frame);
        }
        if (step == Step.SEND) {
            burstHasData |= !frame.isProbe() && !sender.isCalling();
            sent(now, frame);
            if (turns != null
                    && sentUntil - burstStart
                            >= LinkTiming.samples(
                                    profile,
                                    turns.burstS()
                                            * (sentData && !sender.isEagerForExcerpts() ? 1 : FIRST_BURST_SHARE))) {
                enter(Phase.YIELDING, COPIES);
            }
            return step;
        } else if (step != Step.WAIT) {
            outcome = step;
            endedAt = now;
            return goOn(Phase.CLOSING, step == Step.TIMED_OUT ? 0 : COPIES, now, frame);
        } else if (burstStart >= 0) {
            return goOn(Phase.YIELDING, turns == null ? 0 : COPIES, now, frame);
        }
        return now - sentUntil >= LinkTiming.samples(profile, KEEP_ALIVE_S)
                ? probe(now, frame, FrameHeader.Turn.KEEP)
                : step;
    }

    /** A turn costs about a reply's wait, so a burst that is shorter than that had better repeat its data than ask what arrived. */
    private boolean isWorthFilling() {
        return turns != null && burstHasData && sentUntil - burstStart < LinkTiming.samples(profile, REPLY_WAIT_S);
    }

    private Step endBurst(Phase after) {
        replyEndsAt = NEVER;
        phase = after;
        return Step.END_BURST;
    }

    /** A burst of probes alone, with no feedback for long, was a call. */
    private Step startListening(long now, OutgoingFrame frame) {
        duty.answered();
        if (!burstHasData && sender.isUnanswered(now)) {
            duty.called(now, now - burstStart, sentUntil - burstStart, 0);
        }
        sentData |= burstHasData;
        burstHasData = false;
        burstStart = -1;
        giveUpAt = turns == null
                ? now
                : now
                        + profile.samples(turns.turnaroundS())
                        + LinkTiming.samples(profile, REPLY_WAIT_S)
                        + (long) REPLY_SYMBOLS / profile.subcarriers() * profile.blockSamples();
        return goOn(Phase.LISTENING, 0, now, frame);
    }

    /** The tail of the last reply can come out of the radio's buffers now, so only one that knows of this burst counts. */
    private boolean isReplyOver(long now) {
        return (turns == null || sender.unreportedFrames(now) >= COPIES || replyEndsAt == NEVER)
                ? now >= giveUpAt
                : now >= replyEndsAt + profile.samples(turns.waitS(leadInS));
    }

    private boolean mustRest(long now) {
        return now < duty.nextCallAt() && sender.isUnanswered(now) && !sender.hasTimedOut(now);
    }

    private Step probe(long now, OutgoingFrame frame, FrameHeader.Turn turn) {
        sender.probe(now, frame, turn);
        sent(now, frame);
        return Step.SEND;
    }

    private void sent(long now, OutgoingFrame frame) {
        if (burstStart < 0) {
            burstStart = now;
            contactAt = sender.isCalling() ? now : contactAt;
        }
        sentUntil = now + frame.sampleCount();
    }

    private Step goOn(Phase next, int steps, long now, OutgoingFrame frame) {
        enter(next, steps);
        return next(now, frame);
    }

    private void enter(Phase next, int steps) {
        phase = next;
        stepsLeft = steps;
    }
}
