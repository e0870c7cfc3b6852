package lowcrest.link.mac;

import lowcrest.frame.FrameLayout;
import lowcrest.frame.LinkTiming;
import lowcrest.waveform.Profile;

/**
 * The safety rule for a transmitter that nobody answers. After {@value #SILENCE_S} s with no feedback (longer on a
 * {@linkplain LinkTiming narrow channel}) a node stops sending data, and
 * only calls. After each call it rests 24 times as long as its transmitter was on, so that it is on for 4% of the time at most.
 * Times are in samples.
 */
public final class DutyCycle {
    /** With what a radio still has queued, data then ends within 3 s of the last feedback. */
    private static final double SILENCE_S = 2.5;

    private static final int REST_PER_KEYED = 24;

    /** More than any driver pads a burst by. Beyond it the machine stalled, which is no reason for a long rest. */
    private static final double MOST_PADDING_S = 0.25;

    private final long mostPadding;
    private long restUntil;
    private long lastRest;

    /** @param leadInS the silence that the radio starts each burst with */
    public DutyCycle(Profile profile, double leadInS) {
        mostPadding = LinkTiming.samples(profile, MOST_PADDING_S + leadInS);
    }

    /** Returns whether feedback has been missing for so long that only calls may go out. */
    public static boolean isUnanswered(Profile profile, long sinceFeedback) {
        return sinceFeedback >= LinkTiming.samples(profile, SILENCE_S);
    }

    /** Returns the least time from the end of one probe to the next, which holds the rule where a stream has no bursts. */
    public static long probeInterval(Profile profile) {
        return restAfter(FrameLayout.probeSamples(profile, /* longPreamble= */ false));
    }

    /** The same after a frame of any length. */
    public static long restAfter(int frameSamples) {
        return (REST_PER_KEYED + 1L) * frameSamples;
    }

    /**
     * Starts the rest after a call, or lengthens the one that is running.
     *
     * @param keyed how long the transmitter was on
     * @param framed how much of that was frames
     * @param backOff added to the rest, so that two callers do not keep colliding
     */
    public void called(long now, long keyed, long framed, long backOff) {
        lastRest = REST_PER_KEYED * Math.min(keyed, framed + mostPadding) + backOff;
        restUntil = Math.max(restUntil, now) + lastRest;
    }

    /** Ends the rest, because the far node has answered. */
    public void answered() {
        lastRest = 0;
        restUntil = 0;
    }

    /** Returns when the next call may start. */
    public long nextCallAt() {
        return restUntil;
    }

    /** Returns when another node's call may be answered. That can borrow one rest, which the next call then makes up for. */
    long nextAnswerAt() {
        return restUntil - lastRest;
    }
}
