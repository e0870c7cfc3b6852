package lowcrest.link.mac;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FrameSink;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The receiving end of a transfer on a radio. It ends when the transfer has, or when nothing has been heard for too long. It
 * transmits only if feedback goes over the air, and then only in answer to a frame of the {@link BurstSender}'s.
 */
public final class Replier implements Mac {
    /** How feedback goes over the air. */
    public record OverAir(AirFeedback timing, Replies replies) {}

    /** A sender that missed the last acknowledgement asks again well within this. */
    private static final double LINGER_S = 3;

    /** The time between replies that have a frequency of their own. */
    private static final double REPLY_SPACING_S = 0.02;

    /** A yield whose number is near the last one's is a copy of it only for this long. */
    private static final double COPY_S = 1;

    private final Profile profile;
    private final FrameSink link;
    private final BooleanSupplier isComplete;
    private final boolean hasFeedback;
    private final long timeout;
    private final @Nullable OverAir air;
    private final double leadInS;
    private final LatestFeedback latest;
    private final byte[] reply;
    private final byte[] excerpt = new byte[ExcerptMessage.MAX_BYTES];
    private int replyBytes;
    private int copiesLeft;
    private boolean replying;
    private boolean closed;
    private long replyAt;
    private long replyStart;
    private long firstFrameAt = NEVER;
    private long lastFrameAt;
    private long completedAt = NEVER;
    private long lastYieldAt = Long.MIN_VALUE / 2;
    private int lastYieldNumber;
    private long dueAt;

    /**
     * A receiver that stays until the sender has heard how the transfer ended, well or badly.
     *
     * @param link makes the link's receiver, given where its feedback is to go
     * @param isComplete whether the transfer has ended
     * @param wired where feedback goes unless it goes over the air
     * @param leadInS the silence that the radio starts each burst with
     */
    public Replier(
            Profile profile,
            Function<FeedbackSink, FrameSink> link,
            BooleanSupplier isComplete,
            double timeoutS,
            FeedbackSink wired,
            @Nullable OverAir air,
            double leadInS) {
        LinkSettings.checkTimeout(timeoutS);
        this.profile = profile;
        this.isComplete = isComplete;
        this.air = air;
        this.leadInS = leadInS;
        timeout = profile.samples(timeoutS);
        latest = new LatestFeedback(profile);
        reply = new byte[Feedback.maxBytes(profile.subcarriers())];
        hasFeedback = air != null || !wired.equals(FeedbackSink.NONE);
        this.link = link.apply(air == null ? wired : latest);
        replyAt = air == null || air.timing.takesTurns() ? NEVER : 0;
    }

    /** Returns the time from the first frame heard to the one that ended the transfer; NaN if none did. */
    public double airTimeS() {
        return completedAt == NEVER ? Double.NaN : (completedAt - firstFrameAt) / profile.sampleRateHz();
    }

    @Override
    public String state() {
        return firstFrameAt == NEVER ? "listening" : completedAt == NEVER ? "receiving" : "complete";
    }

    @Override
    public void clockStood(long samples) {
        firstFrameAt -= firstFrameAt != NEVER && completedAt == NEVER ? samples : 0;
    }

    @Override
    public long dueAt() {
        return dueAt;
    }

    @Override
    public Step next(long now, OutgoingFrame frame) {
        if (air != null && copiesLeft > 0 && latest.excerpts.isDue(replyStart)) {
            air.replies.sealExcerpt(frame, excerpt, latest.excerpts.poll(excerpt));
            latest.excerpts.spend(replyStart, frame.sampleCount());
            return Step.SEND;
        } else if (air != null && copiesLeft > 0) {
            if (air.timing.takesTurns()) {
                latest.excerpts.clear();
            }
            copiesLeft--;
            air.replies.seal(
                    frame,
                    reply,
                    replyBytes,
                    copiesLeft,
                    /* first= */ !air.timing.takesTurns() || copiesLeft == COPIES - 1);
            return Step.SEND;
        } else if (replying) {
            replying = false;
            return Step.END_BURST;
        } else if (air != null && replyBytes > 0) {
            replyBytes = 0;
            replyAt = air.timing.takesTurns() ? replyAt : now + LinkTiming.samples(profile, REPLY_SPACING_S);
        }
        long linger = hasFeedback && !closed ? LinkTiming.samples(profile, LINGER_S) : 0;
        long endAt = lastFrameAt + (completedAt == NEVER ? timeout : Math.min(linger, timeout));
        boolean hasReply = !closed && !latest.isEmpty();
        if (now >= endAt) {
            return completedAt == NEVER ? Step.TIMED_OUT : Step.FINISHED;
        } else if (air != null && hasReply && now >= replyAt) {
            replyBytes = latest.poll(now, reply);
            copiesLeft = air.timing.takesTurns() ? COPIES : 1;
            replying = true;
            replyStart = now;
            replyAt = NEVER;
            return next(now, frame);
        }
        dueAt = Math.min(endAt, hasReply ? replyAt : NEVER);
        return Step.WAIT;
    }

    @Override
    public boolean accept(ReceivedFrame frame, long streamSample, long now) {
        if (!link.accept(frame, streamSample)) {
            return false;
        }
        lastFrameAt = now;
        firstFrameAt = Math.min(firstFrameAt, now - (frame.endSample - frame.startSample));
        completedAt = completedAt == NEVER && isComplete.getAsBoolean() ? now : completedAt;
        closed = frame.header.turn == FrameHeader.Turn.CLOSE;
        if (air != null && air.timing.takesTurns() && isNewYield(frame.header, now)) {
            lastYieldNumber = frame.header.frameNumber;
            lastYieldAt = now;
            replyAt = now + profile.samples(air.timing.waitS(leadInS));
        }
        return true;
    }

    /** Further copies of a yield can come out of the radio's buffers after it has been answered. */
    private boolean isNewYield(FrameHeader header, long now) {
        return header.turn == FrameHeader.Turn.YIELD
                && (now - lastYieldAt >= LinkTiming.samples(profile, COPY_S)
                        || Math.floorMod(header.frameNumber - lastYieldNumber, FrameHeader.FRAME_NUMBERS) >= COPIES);
    }
}
