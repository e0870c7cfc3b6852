package lowcrest.station.ring;

import lowcrest.frame.FrameLayout;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.wire.Feedback;
import lowcrest.waveform.Profile;

/** Reports on their way from one thread to another, with no lock. One that finds the queue full is lost, as reports may be. */
public final class FeedbackQueue implements FeedbackSource, FeedbackSink {
    private static final int USUAL_CAPACITY = 256;

    private final byte[][] messages;
    private final int[] lengths;
    private final long[] arrivals;
    /** Negative if a report can be polled at once, whatever the two ends' clocks say. */
    private final long delaySamples;

    private volatile long written;
    private volatile long read;

    public FeedbackQueue(Profile profile) {
        this(profile, USUAL_CAPACITY, -1);
    }

    /** Returns a queue for a simulation, in which each report can be polled so many samples after it was sent. */
    public static FeedbackQueue delayed(Profile profile, long delaySamples) {
        // There is room for a report on each frame, and its excerpts, that can pass during the delay, or while the
        // sender is busy.
        long frames = (delaySamples + 2L * FrameLayout.maxSamples(profile)) / new FrameLayout(profile).samples();
        return new FeedbackQueue(profile, Math.max(USUAL_CAPACITY, 3 * (int) frames + 8), delaySamples);
    }

    private FeedbackQueue(Profile profile, int capacity, long delaySamples) {
        this.delaySamples = delaySamples;
        messages = new byte[capacity][Feedback.maxBytes(profile.subcarriers())];
        lengths = new int[capacity];
        arrivals = new long[capacity];
    }

    @Override
    public void send(long nowSamples, byte[] message, int length) {

        long count = written;
        int slot = (int) (count % lengths.length);
        if (count - read < lengths.length && length <= messages[slot].length) {
            System.arraycopy(message, 0, messages[slot], 0, length);
            lengths[slot] = length;
            arrivals[slot] = delaySamples < 0 ? Long.MIN_VALUE : nowSamples + delaySamples;
            written = count + 1;
        }
    }

    @Override
    public int poll(long nowSamples, byte[] message) {
        long count = read;
        int slot = (int) (count % lengths.length);
        if (count == written || arrivals[slot] > nowSamples) {
            return 0;
        }
        int length = lengths[slot];
        System.arraycopy(messages[slot], 0, message, 0, length);
        read = count + 1;
        return length;
    }
}
