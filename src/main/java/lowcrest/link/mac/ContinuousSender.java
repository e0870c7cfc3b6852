package lowcrest.link.mac;

import lowcrest.link.LinkSender;
import lowcrest.link.Step;
import lowcrest.modem.OutgoingFrame;
import lowcrest.waveform.Profile;

/** Sends one unbroken stream, as a recording or simulated air takes it: frames when they are due, and silence before, between and after them. */
public final class ContinuousSender implements Mac {
    /** The length of each silence, and so how finely a waiting sender looks for feedback. */
    private static final int SILENCE_CHIPS = 1024;

    private final LinkSender sender;
    private final int silence;
    private final long stopAt;
    private long dueAt = -1;
    private long endedAt;
    private Step outcome = Step.WAIT;
    private boolean closed;

    /** @param stopAt no frame starts at or after this time */
    public ContinuousSender(Profile profile, LinkSender sender, long stopAt) {
        this.sender = sender;
        this.stopAt = stopAt;
        silence = SILENCE_CHIPS * profile.oversample();
    }

    @Override
    public Step next(long now, OutgoingFrame frame) {
        if (outcome != Step.WAIT) {
            Step step = closed ? outcome : Step.END_BURST;
            closed = true;
            return step;
        }
        Step step = dueAt < 0 ? Step.WAIT : now >= stopAt ? Step.FINISHED : sender.next(now, frame);
        if (step == Step.SEND) {
            return step;
        }
        outcome = step;
        endedAt = now;
        dueAt = now + silence;
        return Step.SILENCE;
    }

    @Override
    public long dueAt() {
        return dueAt;
    }

    /** Returns when the sender stopped, which is before the last silence. */
    public long endedAt() {
        return endedAt;
    }
}
